"""No matter at all."""

from sympy import S

from .. import Matter

vacuum = Matter("vacuum", lagrangian=lambda _: S.Zero, fields=[])
