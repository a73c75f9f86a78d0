"""The names by which a study's rows lead to their runs, such as hazard/asleep/grs."""

from collections.abc import Collection

from railway.core.errors import InputError, unknown
from trainstop import registry
from trainstop.studies import approaches, comparison, federal, headway, single_faults
from trainstop.studies.proving_ground import TomlTable

EQUIPPED = [name for name in registry.SYSTEMS if name != "none"]
FORMS = {
    "hazard": "hazard/HAZARD/SYSTEM",
    "headway": "headway/SYSTEM",
    "rule": "rule/SECTION/SYSTEM",
    "fault": "fault/SYSTEM/APPROACH/PLACE/PART/FAULT",
}


def one_of(what: str, name: object, known: Collection[str]) -> str:
    if not isinstance(name, str) or name not in known:
        raise unknown(what, name, known)
    return name


def scenario(name: str) -> TomlTable:
    study, *words = name.split("/")
    match study, words:
        case "hazard", [hazard, system]:
            one_of("hazard", hazard, comparison.HAZARDS)
            return comparison.scenario(hazard, one_of("system", system, registry.SYSTEMS))
        case "headway", [system]:
            return headway.scenario(one_of("system", system, registry.SYSTEMS))
        case "rule", [number, system]:
            one_of("section", number, federal.SECTIONS)
            return federal.scenario(number, one_of("system", system, EQUIPPED))
        case "fault", [system, approach, place, *part, how] if part:
            one_of("approach", approach, approaches.APPROACHES)
            known = single_faults.catalogue(one_of("system", system, EQUIPPED))
            faults = {"/".join(each): each for each in known}
            fault = faults[one_of("fault", "/".join([place, *part, how]), faults)]
            return approaches.scenario(system, approach, place, fault)
    raise InputError(f"no such file. A study's run is named as in {FORMS[study]}.")
