"""All that the server checks in a property: the names of its keys and the types of their values."""

from tests.sandbox.opensdn.call import HttpError

PROPERTIES = {"api_access_list_entries": "RbacRuleEntriesType", "perms2": "PermType2"}
TYPES = {
    "RbacRuleEntriesType": {"rbac_rule": ["RbacRuleType"]},
    "RbacRuleType": {"rule_object": str, "rule_field": str, "rule_perms": ["RbacPermType"]},
    "RbacPermType": {"role_name": str, "role_crud": str},
    "PermType2": {"owner": str, "owner_access": int, "global_access": int, "share": ["ShareType"]},
    "ShareType": {"tenant": str, "tenant_access": int},
}


def validated(body, operation):
    """The body, with access digits that came as strings turned into numbers."""
    clean = dict(body)
    for name, type_name in PROPERTIES.items():
        if not (value := body.get(name)):
            continue
        prefix = f"Bad property in {operation}: Error"
        if not isinstance(value, dict):
            raise HttpError(400, f"{prefix} in property {name} type {_class(type_name)} value of {value} ")
        try:
            clean[name] = _record(type_name, value)
        except (ValueError, AttributeError) as error:
            raise HttpError(400, f"{prefix} validating property {name} value {value} {error}") from None
    return clean


def _class(type_name):
    return f"<class 'vnc_api.gen.resource_xsd.{type_name}'>"


def _record(type_name, record):
    if record is None:
        return None
    for key in record:
        if key not in TYPES[type_name]:
            raise ValueError(f"class {_class(type_name)} does not have field {key}")
    return {key: _value(key, TYPES[type_name][key], value) for key, value in record.items()}


def _value(key, expected, value):
    if value is None:
        return None
    if isinstance(expected, list):
        if not isinstance(value, list):
            raise ValueError(f"Field {key} must be a list. Received value: {value}")
        return [_record(expected[0], item) for item in value]
    if expected is str:
        if not isinstance(value, str):
            raise ValueError(f"{key}: string value expected instead of {value}")
        return value
    try:
        access = int(value)
    except (TypeError, ValueError):
        raise ValueError(f"{key}: integer value expected instead of {value}") from None
    if not 0 <= access <= 7:
        raise ValueError(f"{key}: value must be between 0 and 7")
    return access
