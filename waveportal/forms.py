"""The look of forms, and form fields made from the declarations in `qc.settings`."""

from typing import Any

from django import forms
from django.forms.renderers import TemplatesSetting

from qc.settings.option import Option


class Renderer(TemplatesSetting):
    form_template_name = "forms/form.html"
    field_template_name = "forms/field.html"


class PairsField(forms.CharField):
    """A mapping, typed as one KEY = VALUE a line."""

    widget = forms.Textarea(attrs={"rows": 3})

    def prepare_value(self, value: Any) -> Any:
        if isinstance(value, dict):
            return "\n".join(f"{key} = {entry}" for key, entry in value.items())
        return value

    def clean(self, value: Any) -> dict[str, str]:
        pairs = {}
        for line in filter(str.strip, super().clean(value).splitlines()):
            key, sign, entry = line.rpartition("=")
            if not sign:
                raise forms.ValidationError(f"“{line}” needs an equals sign.")
            pairs[key.strip()] = entry.strip()
        return pairs


def option_field(option: Option, default: Any = None) -> forms.Field:
    """An optional field. Left empty, the setting keeps its default, which the field shows."""
    label = f"{option.label} ({option.unit})" if option.unit else option.label
    common: dict[str, Any] = {"label": label, "help_text": option.help, "required": False}
    if option.choices:
        unset = f"Default: {option.choices[default]}" if default else "Not set"
        return forms.ChoiceField(choices=[("", unset), *option.choices.items()], **common)
    if option.kind is bool:
        choices = [("", f"Default: {'yes' if default else 'no'}"), (True, "Yes"), (False, "No")]
        return forms.NullBooleanField(widget=forms.Select(choices=choices), **common)
    field: forms.Field
    if option.kind is dict:
        field = PairsField(**common)
    elif option.kind in (float, int):
        number: Any = forms.FloatField if option.kind is float else forms.IntegerField
        field = number(min_value=option.minimum, max_value=option.maximum, **common)
    else:
        field = forms.CharField(**common)
    if option.kind is dict or default is not None:
        field.widget.attrs["placeholder"] = option.metavar if option.kind is dict else default
    return field
