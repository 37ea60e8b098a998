"""How the OpenAPI document describes what drf-spectacular cannot see by itself."""

from typing import Any

from drf_spectacular.extensions import OpenApiAuthenticationExtension
from drf_spectacular.openapi import AutoSchema
from drf_spectacular.utils import Direction
from pydantic import BaseModel


class Problem(BaseModel):
    path: str
    message: str


class Error(BaseModel):
    code: str
    message: str
    problems: list[Problem]


class ErrorAnswer(BaseModel):
    error: Error


class Schema(AutoSchema):
    def _get_response_bodies(self, direction: Direction = "response") -> Any:
        refused = self._get_response_for_code(ErrorAnswer, "4XX")  # type: ignore[no-untyped-call]
        refused["description"] = "Refused. Nothing was stored."
        return {**super()._get_response_bodies(direction), "4XX": refused}

    def _map_serializer_field(self, *arguments: Any, **options: Any) -> Any:
        schema = super()._map_serializer_field(*arguments, **options)  # type: ignore[no-untyped-call]
        # Null is also "anything", so it would not be exactly one of the two.
        if schema and schema.get("oneOf") == [{}, {"type": "null"}]:
            del schema["oneOf"]
        return schema

    def _get_parameters(self) -> Any:
        parameters = super()._get_parameters()
        for parameter in parameters:
            # In a query, an empty value counts as left out, and so takes its empty default.
            if parameter.get("schema", {}).get("default") == "":
                parameter["schema"].pop("minLength", None)
        return parameters


class BearerScheme(OpenApiAuthenticationExtension):  # type: ignore[no-untyped-call]
    target_class = "inspections.people.api.authentication.BearerAuthentication"
    name = "token"

    def get_security_definition(self, auto_schema: AutoSchema) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}
