"""What a calculation leaves behind: its steps, the doubtful readings it took, and why it may have stopped."""

from dataclasses import dataclass, field
from typing import Any, TypeVar

from resolgen.case import Case
from resolgen.codes import Caution, Fault
from resolgen.findings import Finding, KeyPath, ResolgenError

Result = TypeVar("Result")


@dataclass(frozen=True)
class Step:
    """`name` is that of the template that words the step, and `inputs` are its variables."""

    name: str
    source: str
    inputs: dict[str, Any]
    result: Any


@dataclass(frozen=True)
class Doubt:
    """A point where the law is unclear and the project's reading bore on the result."""

    code: Caution
    key: KeyPath
    figures: dict[str, Any]


@dataclass
class Trace:
    """Follows the calculation of one part of a case, the one at `key`."""

    case: Case
    key: KeyPath = ()
    steps: list[Step] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    errors: list[Finding] = field(default_factory=list)

    def step(self, name: str, source: str, result: Result, **inputs: Any) -> Result:
        self.steps.append(Step(name, source, inputs, result))
        return result

    def doubt(self, code: Caution, *key: str | int, **figures: Any) -> None:
        self.doubts.append(Doubt(code, (*self.key, *key), figures))

    def error(self, code: Fault, key: KeyPath, message: str, remedy: str) -> None:
        """Notes an error and goes on, so that the user hears of them all at once."""
        self.errors.append(self.case.finding(code, (*self.key, *key), message, remedy))

    def stop_on_errors(self) -> None:
        if self.errors:
            raise ResolgenError(*self.errors)

    def refusal(self, code: Fault, key: KeyPath, message: str, remedy: str) -> ResolgenError:
        """An error after which nothing more can be worked out."""
        self.error(code, key, message, remedy)
        return ResolgenError(*self.errors)
