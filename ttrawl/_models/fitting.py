"""From an experiment and a choice of model to a finished fit: search, errors, goodness and doubts."""

import numpy as np

from fishcore.solvers.distributions import NORMAL_95, student_95
from fishcore.solvers.jets import variables
from fishcore.solvers.newton_stack import as_columns
from ttrawl._models.choices import ModelChoice
from ttrawl._models.curves.parameters import essential
from ttrawl._models.curves.trawl import L50, SR, Logit
from ttrawl._models.designs.contact import ContactModel
from ttrawl._models.designs.mesh import MeshModel
from ttrawl._models.designs.trawl import EVEN_SPLIT
from ttrawl._models.experiment import Experiment
from ttrawl._models.fitted_curve import FittedCurve
from ttrawl._models.inference import diagnosis, goodness, modes, uncertainty
from ttrawl._models.inference.bootstrap import bootstrap
from ttrawl._models.inference.gang import gang_selectivity
from ttrawl._models.inference.hauls import haul_count, haul_covariance
from ttrawl._models.inference.holt import holt_regression
from ttrawl._models.inference.resampling import Resampling
from ttrawl._models.inference.uncertainty import Estimate, Information
from ttrawl._models.likelihood import log_shares
from ttrawl._models.result import CurveFit
from ttrawl._models.search import Search, search


class Fitter:
    """Fits models to one experiment. It keeps its searches, for the tests of a split and of contact."""

    def __init__(self, experiment: Experiment) -> None:
        self._experiment = experiment
        self._searches: dict[ModelChoice, Search] = {}

    @np.errstate(all="ignore")  # a curve at the edge of its model overflows, and is diagnosed as such
    def fit(self, choice: ModelChoice, resampling: Resampling) -> CurveFit:
        """Fit one model. Raises TooFewClasses if the data cannot identify it."""
        found = self._search(choice)
        quantities = found.model.quantities(as_columns(np.array([found.best.point])))
        has_maximum = found.best.finite and bool(np.isfinite(sum(essential(quantities))).all())
        fit = self._agreement(choice, has_maximum)
        if not has_maximum:
            missing = {parameter.name: Estimate(parameter) for parameter in quantities}
            return fit._replace(estimates=missing, warnings=(diagnosis.explain_no_maximum(found),))
        fit = self._with_tests(self._with_estimates(fit, resampling))
        if isinstance(found.model, MeshModel) and fit.curve:
            peaks = modes.peaks(found.model, found.best.point) if found.model.curve.peaks else None
            fit = fit._replace(peaks=peaks, gang=gang_selectivity(self._experiment.fished, fit.curve))
        fit = fit._replace(is_flat=diagnosis.is_flat(fit, self._experiment.classes))
        return fit._replace(warnings=tuple(diagnosis.doubts(fit)))

    def _search(self, choice: ModelChoice) -> Search:
        if choice not in self._searches:
            found = search(self._experiment, choice)
            if isinstance(found.model, ContactModel):
                logit = self._search(choice._replace(curve=Logit.name))
                found = found._replace(best=found.model.settled(found.best, logit.best))
            self._searches[choice] = found
        return self._searches[choice]

    def _agreement(self, choice: ModelChoice, has_maximum: bool) -> CurveFit:
        """A fit that so far holds only how well the curve agrees with the catch."""
        experiment, found = self._experiment, self._search(choice)
        classes, data, point = experiment.classes, experiment.data, found.best.point
        fitted = np.array(log_shares(found.model.log_weights(point)(data.length), data))
        fitted = fitted[:, experiment.cell_of_class]
        agreement = reached = goodness.goodness_of_fit(classes, fitted, len(point))
        if not has_maximum:
            agreement = goodness.goodness_of_fit(classes, fitted * np.nan, len(point))
        return CurveFit(
            design=classes.design,
            choice=choice,
            preparation=experiment.preparation,
            lengths=classes.lengths,
            counts=classes.counts,
            parameter_count=len(point),
            goodness=agreement,
            pooled=goodness.pooled(classes, agreement.expected, len(point)).goodness,
            highest_loglik=reached.loglik,
            estimates={},
            warnings=(),
            holt=holt_regression(experiment.catch) if classes.design == "two-mesh" else None,
        )

    def _with_estimates(self, fit: CurveFit, resampling: Resampling) -> CurveFit:
        experiment, found = self._experiment, self._search(fit.choice)
        model, point, data = found.model, found.best.point, experiment.data
        observed = Information(model, data, point)
        # The expected information is the observed information of the expected counts.
        expected_counts = list(experiment.in_cells(fit.goodness.expected))
        expected = Information(model, data._replace(counts=expected_counts), point)
        spread, between = observed.inverse(), None
        if experiment.catch.hauls is not None:
            fit = fit._replace(hauls=haul_count(experiment))
            between = haul_covariance(experiment, model, point, spread)
        if between:
            fit = fit._replace(haul_df=between.df)
            spread = between.matrix * (student_95(between.df) / NORMAL_95) ** 2
        replicates = bootstrap(experiment, found, resampling) if resampling.replicates else None
        curve = FittedCurve(model, point, spread, replicates)
        jets = {parameter.name: jet for parameter, jet in model.quantities(variables(point)).items()}
        if L50.name in jets:
            fit = fit._replace(cov_l50_sr=observed.covariance(jets[L50.name], jets[SR.name]))
        return fit._replace(curve=curve, estimates=uncertainty.estimates(curve, observed, expected, between))

    def _with_tests(self, fit: CurveFit) -> CurveFit:
        """Against the simpler models that this one contains."""
        choice, found = fit.choice, self._search(fit.choice)
        if choice.split == "estimated":
            even = self._search(choice._replace(split=EVEN_SPLIT))
            fit = fit._replace(split_test=goodness.likelihood_ratio_test(found.best.value, even.best.value))
        if isinstance(found.model, ContactModel):
            logit = self._search(choice._replace(curve=Logit.name))
            fit = fit._replace(contact_test=goodness.contact_test(found.best.value, logit.best.value))
        return fit
