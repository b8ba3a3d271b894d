"""The results of the structural analyses, each with its tables and its JSON document."""

from app.values.structural.inelastic import InelasticResult
from app.values.structural.modal import PushoverResult
from app.values.structural.responses import ResponseResult

StructuralResult = InelasticResult | PushoverResult | ResponseResult
