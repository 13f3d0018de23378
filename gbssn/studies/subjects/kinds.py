"""Choose the subject for what a user gives to a study."""

from ...critical.search.thresholds import Threshold
from ...parameters.model import Parameters
from ...toolkit.setups import Setup
from .setups import SetupSubject
from .spacetimes import SpacetimeSubject
from .subject import Subject


def subject_of(given: Parameters | Setup | Threshold) -> Subject:
    if isinstance(given, Threshold):
        return SetupSubject(given.setup, given)
    return SetupSubject(given) if isinstance(given, Setup) else SpacetimeSubject(given)
