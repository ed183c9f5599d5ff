"""The JSON and the CSV of `ttrawl hauls`. Users' scripts rely on the keys, and on the columns' order."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from fishcore.reports.exports import Cell
from ttrawl._models.curves.trawl import Logit
from ttrawl._models.mixed.result import Effect, HaulsFit, Prediction
from ttrawl._reports.keys import Values, estimate_values


def _curve(prediction: Prediction) -> Values:
    lower, upper = prediction.new_haul_l50
    values = estimate_values(prediction.l50) | estimate_values(prediction.sr)
    return values | {"new_haul_lower_l50": lower, "new_haul_upper_l50": upper}


def _effects(effects: Sequence[Effect]) -> Values:
    """By header or level. A level that is not the only one of its name is given as COVARIATE=LEVEL."""
    names = [each.term.covariate.name if each.term.level is None else each.term.level for each in effects]
    uses, named = Counter(names), {}
    for name, effect in zip(names, effects):
        covariate = effect.term.covariate.name
        key = name if uses[name] == 1 or effect.term.level is None else f"{covariate}={name}"
        values = {"covariate": covariate} | estimate_values(effect.l50) | estimate_values(effect.ln_sr)
        named[key] = values | {"p_value_l50": effect.l50_p_value, "p_value_ln_sr": effect.ln_sr_p_value}
    return {**named}


def _values(fit: HaulsFit) -> Values:
    variation = fit.regression.variation
    values = _curve(fit.mean)
    values |= {"sd_l50": variation.sd_l50, "sd_ln_sr": variation.sd_ln_sr, "rho": variation.correlation}
    if fit.split:
        values |= estimate_values(fit.split) | {"sd_logit_split": variation.sd_logit_split}
    return values | {
        "hauls": len(fit.hauls.first_rows),
        "df": fit.regression.df,
        "fish": fit.pooled.fish,
        "pooled_deviance": fit.pooled.deviance,
        "pooled_df": fit.pooled.df,
        "pooled_p_value": fit.pooled.p_value,
        "covariates": dict(fit.mean.setting),
        "effects": _effects(fit.effects),
        "predictions": [{"covariates": dict(each.setting)} | _curve(each) for each in fit.predictions],
    }


def document(fit: HaulsFit) -> Values:
    """The one fit, in a list as `ttrawl fit` gives its own; and the rows of the CSV."""
    options: Values = {} if fit.split_choice is None else {"split": fit.split_choice}
    options["information"] = "expected" if fit.uses_expected else "observed"
    entry = {
        "design": fit.hauls.catch.design,
        "curve": Logit.name,
        "options": options,
        "values": _values(fit),
    }
    header, *rows = haul_rows(fit)
    return {"fits": [entry], "hauls": [dict(zip(header, row)) for row in rows]}


def haul_rows(fit: HaulsFit) -> list[Sequence[Cell]]:
    """The header, then a row a haul: its fish, its own fit, its fit within the model, and its covariates."""
    hauls, own, within = fit.hauls, fit.own, fit.within_model
    counts = np.add.reduceat(hauls.catch.counts, hauls.first_rows, axis=1)
    arrays = {"fish": counts.sum(axis=0), **dict(zip(hauls.catch.compartments, counts))}
    arrays |= {"own_l50": own.l50, "own_se_l50": fit.own_l50_errors}
    arrays |= {"own_sr": own.sr, "own_se_sr": fit.own_sr_errors, "l50": within.l50, "sr": within.sr}
    if own.split is not None and within.split is not None:
        arrays |= {"own_split": own.split, "split": within.split}
    columns: dict[str, Sequence[Cell]] = {"haul": hauls.labels}
    columns |= {header: values.tolist() for header, values in arrays.items()}
    for covariate in hauls.covariates:
        header = covariate.name
        while header in columns:
            header = f"covariate_{header}"
        columns[header] = covariate.values.tolist()
    return [list(columns), *zip(*columns.values())]
