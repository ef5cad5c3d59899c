"""The Standard Model of models/sm.lag, stated again, for the models that include that file."""

from __future__ import annotations

from collections.abc import Sequence
from math import sqrt
from typing import Any

from groups import D, Representation
from notation import (
    Column, I, Matrix, abs2, bar, cartesian, charged, charged_vector, column, conj, dirac, left,
    real, right, tilde, times, vector,
)
from theory import Theory

EL, MW, MZ, MH, GS = 0.30282212, 80.379, 91.1876, 125.25, 1.2177
CW = MW / MZ
SW = sqrt(1 - CW**2)
VEV = 2 * MW * SW / EL
MLE, MQU, MQD = (0.000511, 0.10566, 1.77686), (0.00216, 1.27, 172.5), (0.00467, 0.0934, 4.18)
UNIT = ((1, 0, 0), (0, 1, 0), (0, 0, 1))
CKM = (
    (0.974352129989, 0.224998468184, 0.001527499998 - 0.003358994456j),
    (-0.224865403340 - 0.000136871243j, 0.973491983563 - 0.000031606458j, 0.041819715286),
    (0.007922469043 - 0.003270002455j, -0.041091070318 - 0.000755112572j, 0.999118359011),
)


class StandardModel:
    """The gauge fields. The methods add the other sectors, which a model may change or leave out."""

    def __init__(self, theory: Theory) -> None:
        self.theory = theory
        self.A, self.Z, self.Wm = vector("A"), vector("Z"), charged_vector("Wm")
        self.Wp = conj(self.Wm)
        self.h, self.chi3, self.chip = real("h"), real("chi3"), conj(charged("chim"))
        self.SU2 = theory.group(2, EL / SW, cartesian(self.Wp, self.Wm, CW * self.Z + SW * self.A))
        self.U1 = theory.group(1, EL / CW, CW * self.A - SW * self.Z)
        self.phi = column(-I * self.chip, (VEV + self.h + I * self.chi3) / sqrt(2))
        self.excitation = abs2(self.phi) - VEV**2 / 2
        self.colour: list[Representation] = []

    def doublet(self, hypercharge: float) -> tuple[Representation, Representation]:
        return self.SU2.fundamental, self.U1.charge(hypercharge)

    def Dphi(self, mu: int) -> Any:
        return D(self.phi, mu, *self.doublet(1 / 2))

    def higgs(self) -> StandardModel:
        self.theory.matter(self.phi, *self.doublet(1 / 2))
        self.theory.add(-(MH**2) / (2 * VEV**2) * self.excitation**2)
        return self

    def linear_gauge(self) -> StandardModel:
        self.theory.fix(self.A)
        self.theory.fix(self.Z, -MZ * self.chi3)
        self.theory.fix(self.Wp, -MW * self.chip)
        return self

    def gluons(self) -> StandardModel:
        self.SU3 = self.theory.group(3, GS, vector("G", 8))
        self.theory.fix(vector("G", 8))
        self.colour = [self.SU3.fundamental]
        return self

    def leptons(
        self, nu: Any = None, further: Sequence[Sequence[Representation]] = ((),) * 3
    ) -> StandardModel:
        """`further` are the representations of each generation under new groups."""
        t, nu, e = self.theory, nu or left(dirac("nu", 3)), dirac("l", 3)
        self.L = Column(column(nu[i], left(e[i])) for i in range(3))
        self.lR = right(e)
        for L, R, mass, reps in zip(self.L, self.lR, MLE, further):
            t.matter(L, *self.doublet(-1 / 2), *reps)
            t.matter(R, self.U1.charge(-1), *reps)
            t.add_with_hc(-sqrt(2) * mass / VEV * (bar(L) @ self.phi) * R)
        return self

    def quarks(self, ckm: Matrix = UNIT, further: Sequence[Representation] = ()) -> StandardModel:
        """The indices of Q are generation, isospin and colour."""
        t, u, d = self.theory, dirac("uq", 3, 3), dirac("dq", 3, 3)
        self.Q = Column(column(up, down) for up, down in zip(left(u), times(ckm, left(d))))
        self.uR, self.dR = right(u), right(d)
        down = times(ckm, Column(m * x for m, x in zip(MQD, self.dR)))
        for i, Q in enumerate(self.Q):
            t.matter(Q, *self.doublet(1 / 6), *self.colour, *further)
            t.matter(self.uR[i], self.U1.charge(2 / 3), *self.colour, *further)
            t.matter(self.dR[i], self.U1.charge(-1 / 3), *self.colour, *further)
            yukawa = (
                MQU[i] * (bar(Q) @ tilde(self.phi)) @ self.uR[i] + (bar(Q) @ self.phi) @ down[i]
            )
            t.add_with_hc(-sqrt(2) / VEV * yukawa)
        return self


def electroweak_bosons(theory: Theory) -> StandardModel:
    return StandardModel(theory).higgs().linear_gauge()
