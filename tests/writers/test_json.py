import json

import jsonschema


def test_the_catalogue_follows_its_schema(built_specs):
    catalogue = json.loads((built_specs / "catalogue.json").read_bytes())
    jsonschema.validate(catalogue, json.loads((built_specs / catalogue["$schema"]).read_bytes()))
    trip = next(case for case in catalogue["cases"] if case["id"] == "DEMO_trip")
    assert trip["steps"][0]["checks"][0]["content"][1] == {
        "kind": "mode",
        "values": ["TR"],
        "key": "s1_c2",
    }
    assert trip["preconditions"][2]["max"] == 15
