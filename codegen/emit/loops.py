"""Represent the structure of emitted code: functions, loops and tests around lines of Cython."""

import re
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

WIDTH = 88
_ENTRY = "api void"


def wrapped(text: str, indent: str = "    ") -> list[str]:
    """Wrap a line at spaces inside brackets, but never within a declaration or a difference."""
    unbroken = r"^.*?\(|(?<=[\w*]) (?=\w)|(?<=\]) - (?=u_)"
    glued = re.sub(unbroken, lambda match: match[0].replace(" ", "\0"), text)
    lines = textwrap.wrap(
        glued, WIDTH, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
    )
    return [line.replace("\0", " ") for line in lines]


@dataclass(frozen=True)
class Loop:
    index: str
    count: object
    body: "Body"


@dataclass(frozen=True)
class If:
    test: str
    body: "Body"


Body = Sequence[str | Loop | If]


def _indented(body: Body) -> Iterator[str]:
    for node in body:
        if isinstance(node, str):
            lines = [node]
        elif isinstance(node, Loop):
            lines = [f"for {node.index} in range({node.count}):", *_indented(node.body)]
        else:
            lines = [f"if {node.test}:", *_indented(node.body)]
        yield from ("    " + line for line in lines)


@dataclass(frozen=True)
class Function:
    """A function of the kernel. `arguments` maps each declaration to what a call passes for it."""

    kind: str
    name: str
    arguments: Mapping[str, str]
    body: Body

    @property
    def is_entry(self) -> bool:
        return self.kind == _ENTRY

    def call(self) -> list[str]:
        return wrapped(f"{self.name}({', '.join(self.arguments.values())})")

    def __str__(self) -> str:
        header = wrapped(f"cdef {self.kind} {self.name}({', '.join(self.arguments)}):", " " * 8)
        header[-1] = f"{header[-1][:-1]} noexcept nogil:"
        return "\n".join([*header, *_indented(self.body)])


def entry(name: str, signature: str, purpose: str, body: Body) -> Function:
    """Return an entry point, which is a function that the runtime calls."""
    arguments = dict.fromkeys(signature.split(", "), "")
    return Function(_ENTRY, name, arguments, [f'"""{purpose}"""', *body])
