"""The JSON of `ttrawl fit`. Users' scripts rely on its keys."""

from typing import Any

from ttrawl._reports.fit_results import FitResults


def document(results: FitResults) -> dict[str, Any]:
    """Every fit, in order of AIC."""
    return {
        "fits": [
            {
                "design": fit.design,
                "curve": fit.curve,
                "options": fit.options,
                "values": fit.values,
                "has_maximum": fit.has_maximum,
            }
            for fit in results.fits
        ]
    }
