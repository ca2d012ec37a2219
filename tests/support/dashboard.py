"""Calls the dashboard's callbacks as the browser does."""

import json

URL = "/dashboard/_dash-update-component"
FRAME = "..toolbar.children...panels.children...view.data.."
PANEL = '{"panel":["MATCH"],"view":["MATCH"]}.children'


def _body(output, outputs, slug, query, state):
    return {
        "output": output,
        "outputs": outputs,
        "inputs": [
            {"id": "address", "property": "search", "value": f"?{query}"},
            {"id": "refresh", "property": "data"},
        ],
        "state": [{"id": "address", "property": "pathname", "value": f"/stations/{slug}/"}, state],
        "changedPropIds": ["address.search"],
    }


def frame_body(slug, query=""):
    targets = (("toolbar", "children"), ("panels", "children"), ("view", "data"))
    outputs = [{"id": name, "property": part} for name, part in targets]
    return _body(FRAME, outputs, slug, query, {"id": "view", "property": "data"})


def panel_body(slug, query, slot):
    state = {"id": slot, "property": "id", "value": slot}
    return _body(PANEL, {"id": slot, "property": "children"}, slug, query, state)


def call(client, body):
    return client.post(URL, json.dumps(body), content_type="application/json")


def panels(client, slug, query=""):
    """The toolbar and then each panel of a view, as Dash's JSON. A broken panel fails the test."""
    frame = call(client, frame_body(slug, query))
    assert frame.status_code == 200
    parts = frame.json()["response"]
    drawn = [parts["toolbar"]["children"]]
    for slot in parts["panels"]["children"] if parts["view"]["data"] else ():
        response = call(client, panel_body(slug, query, slot["props"]["id"]))
        assert response.status_code == 200
        assert b"notice broken" not in response.content, (query, slot["props"]["id"])
        drawn += [each["children"] for each in response.json()["response"].values()]
    return drawn


def components(tree, kind=None):
    """The properties of each component in `tree`, or of each of one type."""
    if isinstance(tree, list):
        for child in tree:
            yield from components(child, kind)
    elif isinstance(tree, dict):
        if kind in (None, tree["type"]):
            yield tree["props"]
        yield from components(tree["props"].get("children"), kind)


def figures(tree):
    return [graph["figure"] for graph in components(tree, "Graph")]


def text(tree):
    if isinstance(tree, list):
        return " ".join(filter(None, map(text, tree)))
    if isinstance(tree, dict):
        return text(tree["props"].get("children"))
    return "" if tree is None else str(tree).strip()
