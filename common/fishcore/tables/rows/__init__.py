"""Step 2: every line of a grid gets one label, such as title, header, data or summary."""
