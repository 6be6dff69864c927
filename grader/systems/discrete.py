"""x[k+1] = Ad x[k] + Bd u[k], given as such or sampled from a continuous system."""

from __future__ import annotations

from functools import cached_property

from flint import acb, acb_mat

from grader.equivalence import grids
from grader.equivalence.balls import block, column, identity, inverse, with_blocks
from grader.equivalence.precise import value_of
from grader.notation.tree import ONE, Matrix, Name, Product
from grader.systems import modes
from grader.systems.continuous import Component, Continuous, transformed
from grader.systems.system import System


def input_in_steps(system: System) -> Matrix | None:
    """u as a function of k; an input in t is sampled as u(kT)."""
    if system.u and system.T:
        return grids.substitute_each(system.u, {"t": Product((Name("k"), system.T))})
    return system.u


class Discrete:
    """The stand-ins that count here are "Phi", "Ad", "Bd", "Bnext", "power" and "x[k]"."""

    def __init__(self, continuous: Continuous) -> None:
        self.continuous = continuous
        self.system, self.stand_ins, self.n = continuous.system, continuous.stand_ins, continuous.n
        self.k0 = self.system.first_step
        self._input = input_in_steps(self.system)
        self._looks_ahead = self.system.hold == "foh" and not self.system.Bd
        self._matrices: dict[tuple[str, int], acb_mat] = {}
        self._states: dict[Component, list[acb_mat]] = {}

    @cached_property
    def T(self) -> acb:
        return value_of(self.system.T or ONE, self.continuous.symbols)

    def given(self, name: str, k: int) -> acb_mat:
        """A matrix that varies with t is held at its value for t = kT."""
        return self.continuous.given(name, k=acb(k), t=self.T * k)

    def Ad(self, k: int = 0) -> acb_mat:
        return self._matrix("Ad", k if self.system.step_matrix_varies else 0)

    def Bd(self, k: int = 0) -> acb_mat:
        """With a stand-in for Ad alone, by the shortcut A^-1 (Ad - I) B."""
        if self.stand_ins.keys() == {"Ad"} and self.system.hold == "zoh" and not self.system.Bd:
            return inverse(self.given("A", k)) * (self.Ad(k) - 1) * self.given("B", k)
        return self._Bd(k)

    def _Bd(self, k: int = 0) -> acb_mat:
        """The one that drives the state. A wrong Ad does not make it wrong."""
        return self._matrix("Bd", k if self.system.input_matrix_varies else 0)

    def Bnext(self, k: int = 0) -> acb_mat:
        """With a first-order hold, the coefficient of u[k+1]."""
        return self._matrix("Bnext", k if self.system.input_matrix_varies else 0)

    def _matrix(self, name: str, k: int) -> acb_mat:
        if (name, k) not in self._matrices:
            if name in self.stand_ins:
                found = self.continuous.evaluate(self.stand_ins[name].grid, k=acb(k))
            elif getattr(self.system, name, None):
                found = self.given(name, k)
            else:
                found = self._sampled_state_matrix(k) if name == "Ad" else self._sampled_input_matrix(name, k)
            self._matrices[name, k] = found
        return self._matrices[name, k]

    def _sampled_state_matrix(self, k: int) -> acb_mat:
        if self.system.hold == "euler":
            return self.given("A", k) * self.T + 1
        if "Phi" in self.stand_ins and "A" not in self.system.varying:
            return self.continuous.transition(self.T, acb(0))
        return (self.given("A", k) * self.T).exp()

    def _sampled_input_matrix(self, name: str, k: int) -> acb_mat:
        if self.system.hold == "euler":
            return self.given("B", k) * self.T
        if name == "Bnext":
            return self._held_response(k, power=1) / self.T
        level = self._held_response(k, power=0)
        return level - self._held_response(k, power=1) / self.T if self.system.hold == "foh" else level

    def _held_response(self, k: int, power: int) -> acb_mat:
        """∫ e^{A(T - τ)} B τ^power dτ over one period."""
        A, B, n = self.given("A", k), self.given("B", k), self.n
        if "Phi" in self.stand_ins and "A" not in self.system.varying:
            return self.continuous.driven(B, modes.Mode(acb(1), power), self.T)
        m = B.ncols()
        size = n + (power + 1) * m
        ramp = {(n, n + m): identity(m)} if power else {}
        whole = (with_blocks(size, {(0, 0): A, (0, n): B, **ramp}) * self.T).exp()
        return block(whole, range(n), range(size - m, size))

    def input(self, k: int) -> acb_mat:
        if self._input:
            return self.continuous.evaluate(self._input, k=acb(k))
        listed = self.continuous.given("u_samples")
        row, inputs = k - self.k0, listed.ncols()
        return column(listed.tolist()[row]) if 0 <= row < listed.nrows() else acb_mat(inputs, 1)

    def transition(self, k: int, k0: int) -> acb_mat:
        """Φ(k, k0) = Ad(k - 1) ⋯ Ad(k0)."""
        if "power" in self.stand_ins:
            return self.continuous.evaluate(self.stand_ins["power"].grid, k=acb(k - k0))
        if not self.system.step_matrix_varies:
            return self.Ad() ** (k - k0)
        product = identity(self.n)
        for step in range(k0, k):
            product = self.Ad(step) * product
        return product

    def _push(self, k: int) -> acb_mat:
        push = self._Bd(k) * self.input(k)
        if self._looks_ahead:
            push += self.Bnext(k) * self.input(k + 1)
        return push

    def state(self, k: int, component: Component = None) -> acb_mat:
        driven = self.system.has_input and component != "zero_input"
        first, x = self.k0, acb_mat(self.n, 1) if component == "zero_state" else self.continuous.x0
        known = self.stand_ins.get("x[k]") if component is None else None
        if known and known.step is None:
            return self.continuous.evaluate(known.grid, k=acb(k))
        if known and known.step is not None and known.step <= k:
            first, x = known.step, self.continuous.evaluate(known.grid)
        if "power" in self.stand_ins:
            pushes = [self.transition(k, step + 1) * self._push(step) for step in range(first, k) if driven]
            return sum(pushes, self.transition(k, first) * x)
        states = self._states.setdefault(component, [x]) if first == self.k0 else [x]
        for step in range(first + len(states) - 1, k):
            free = self.Ad(step) * states[-1]
            states.append(free + self._push(step) if driven else free)
        return states[k - first]

    def output(self, k: int, component: Component = None) -> acb_mat:
        y = self.given("C", k) * self.state(k, component)
        if self.system.has_input and component != "zero_input":
            y += self.given("D", k) * self.input(k)
        return y

    @cached_property
    def input_modes(self) -> list[list[modes.Mode]]:
        if self._input:
            return [
                modes.modes_of(entry, "k", self.continuous.symbols) for entry in grids.entries(self._input)
            ]
        listed = self.continuous.given("u_samples").transpose().tolist()
        return [
            [modes.Mode(value, delay=acb(k), impulse=True) for k, value in enumerate(entry)]
            for entry in listed
        ]

    def state_transform(self, z: acb, component: Component = None) -> acb_mat:
        """X(z) = (zI - Ad)^-1 (z x0 + Bd U(z))."""
        source = acb_mat(self.n, 1) if component == "zero_state" else self.continuous.x0 * z
        if self.system.has_input and component != "zero_input":
            U = transformed(lambda: self.input_modes, modes.z_transform, z)
            source += self._Bd() * U
            if self._looks_ahead:  # the transform of u[k+1] lacks u[0]
                source += self.Bnext() * (U - self.input(0)) * z
        return inverse(z - self.Ad()) * source
