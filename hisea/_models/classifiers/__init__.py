"""The rules that give each fish a likelihood for each stock. `hisea._models.choices` lists them."""
