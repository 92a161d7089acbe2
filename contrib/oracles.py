#!/usr/bin/python3
"""Reference solutions for judging a hypersonic viscous-flow solver. They share no code with it.

Gas quantities are scaled by the freestream: rho, v, T, mu and p by their own upstream values.
Blunt-body lengths are in nose radii and Reynolds numbers use the radius. The defaults are
gamma = 1.4, Pr = 0.72, and Sutherland's law with C = 110 K in a freestream at 293.15 K.

- `reference_stanton` is the value to judge heating by. Like `stanton` and `euler_nose`, it is the
  limit of high Reynolds number. A viscous solution differs by terms of order Re^-1/2, which were
  not computed: allow 1 to 2% at Re 1e5 to 1e6 (a judgement), and more below.
- `fay_riddell` and `billig_standoff` are rough guides only. The first is 5% high on the Mach 17.6
  cylinder, and its constants were not checked against the source. The second is off by up to 12%.
- `burgers` is periodic, so it is not constant at x = 0. With a constant inflow of 0.2 a solver
  agrees with it only where x - 0.2 t exceeds about 0.15.
"""
from __future__ import annotations

import argparse
import json
import sys
from dataclasses import dataclass
from typing import Literal, TypedDict

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.integrate import solve_bvp, solve_ivp
from scipy.interpolate import BarycentricInterpolator
from scipy.optimize import brentq

Array = NDArray[np.float64]
Body = Literal["cylinder", "sphere"]
AXISYMMETRIC = {"cylinder": 0, "sphere": 1}


@dataclass(frozen=True)
class Gas:
    """Calorically perfect gas; `sutherland` is C / T_inf, or None for constant viscosity."""

    gamma: float = 1.4
    prandtl: float = 0.72
    sutherland: float | None = 110.0 / 293.15

    def mu(self, T: ArrayLike) -> Array:
        T, c = np.asarray(T), self.sutherland
        return np.ones_like(T) if c is None else (1 + c) / (T + c) * T**1.5


def burgers(x: ArrayLike, t: ArrayLike, mu: float, ts: float = 0.5, y_inf: float = 0.2) -> Array:
    """Cole-Hopf solution of y_t + y y_x = mu y_xx, y(x,0) = sin(2 pi x)/(2 pi ts) + y_inf.

    The solution is a weighted mean of the initial data. The weight is smooth and decays like
    a Gaussian, so the trapezoid rule converges geometrically. x and t broadcast.
    """
    x, t = np.broadcast_arrays(np.asarray(x, float), np.asarray(t, float))
    if not (mu > 0 and np.all(t >= 0)):
        raise ValueError("need mu > 0 and t >= 0")
    k, amp = 2 * np.pi, 1 / (2 * np.pi * ts)
    z, time = ((x - y_inf * t) % 1.0).ravel(), t.ravel()
    y = amp * np.sin(k * z)
    todo = np.flatnonzero(time > 0)
    for first in range(0, todo.size, 256):
        i = todo[first:first + 256]
        tt = time[i, None]
        reach = amp * tt + np.sqrt(160 * mu * tt)  # the weight is below e^-40 beyond this
        step = np.minimum(0.5 * np.sqrt(2 * mu * tt / (1 + tt / ts)), 0.04)
        s = reach * np.linspace(-1, 1, 2 * int(np.max(reach / step)) + 3)
        foot = k * (z[i, None] - s)
        log_w = (amp * np.cos(foot) / k - s**2 / (2 * tt)) / (2 * mu)
        w = np.exp(log_w - log_w.max(axis=1, keepdims=True))
        y[i] = amp * (w * np.sin(foot)).sum(axis=1) / w.sum(axis=1)
    return np.reshape(y_inf + y, x.shape)


def riemann(speeds: ArrayLike, left: tuple[float, float, float], right: tuple[float, float, float],
            gamma: float = 1.4) -> Array:
    """Rows of density, velocity and pressure at these values of x / t, after a jump at x = 0."""
    def behind(gas: tuple[float, float, float], side: int, p: float) -> tuple[float, float, float]:
        """The density and velocity behind the wave that runs towards `side`, and its speed."""
        rho, v, ahead = gas
        if p > ahead:
            flux = np.sqrt(rho * ((gamma + 1) * p + (gamma - 1) * ahead) / 2)
            return (1 / (1 / rho - (p - ahead) / flux**2), v + side * (p - ahead) / flux,
                    v + side * flux / rho)
        a, ratio = np.sqrt(gamma * ahead / rho), (p / ahead)**((gamma - 1) / (2 * gamma))
        v += side * 2 * a * (ratio - 1) / (gamma - 1)
        return rho * (p / ahead)**(1 / gamma), v, v + side * a * ratio

    middle = brentq(lambda p: behind(left, -1, p)[1] - behind(right, 1, p)[1], 1e-12, 1e12)

    def at(speed: float) -> tuple[float, float, float]:
        gas, side = (left, -1) if speed < behind(left, -1, middle)[1] else (right, 1)
        p = middle
        if side * (speed - behind(gas, side, middle)[2]) > 0:
            if middle > gas[2] or side * (speed - behind(gas, side, gas[2])[2]) >= 0:
                return gas
            p = brentq(lambda p: behind(gas, side, p)[2] - speed, middle, gas[2])
        return (*behind(gas, side, p)[:2], p)

    return np.array([at(speed) for speed in np.asarray(speeds, dtype=float)]).T


def normal_shock(mach: ArrayLike, gamma: float = 1.4) -> tuple[Array, Array]:
    """Density and pressure ratios across a normal shock."""
    m2 = np.asarray(mach) ** 2
    if not np.all(m2.real > 1):
        raise ValueError("need Mach > 1")
    return (gamma + 1) * m2 / ((gamma - 1) * m2 + 2), 1 + 2 * gamma / (gamma + 1) * (m2 - 1)


def viscous_shock(x: ArrayLike, mach: float, gas: Gas = Gas()) -> dict[str, Array]:
    """Steady 1D Navier-Stokes shock (Stokes' hypothesis), flowing towards +x.

    x is in units of mu_inf / (rho_inf v_inf), i.e. Re times the solver's coordinate, and is
    zero where the velocity is midway between its end states.
    """
    g, x = gas.gamma, np.asarray(x, float)
    rho2, p2 = normal_shock(mach, g)
    end, r = np.array([1 / rho2, p2 / rho2]), 1 / (g * mach**2)

    def slope(_: float, q: Array) -> Array:
        v, T = q
        stress = v - 1 + r * (T / v - 1)
        conduction = (T - 1) / g + (g - 1) * mach**2 * (v - 1) * (r - (v - 1) / 2)
        return np.array([0.75 * stress, gas.prandtl * conduction]) / gas.mu(T)

    def eigen(q: Array) -> tuple[Array, Array]:
        columns = [slope(0, q + 1e-30j * e).imag * 1e30 for e in np.eye(2)]
        rates, vectors = np.linalg.eig(np.array(columns).T)
        return rates.real, vectors.real

    # The downstream state is a saddle: leave it along its stable direction, towards -x.
    rates, vectors = eigen(end)
    rate, vector = rates.min(), vectors[:, rates.argmin()]
    offset = 1e-7 * (1 - end[0]) * vector / vector[0]
    length = 30 / -rate + 60 * gas.mu(end[1]) / eigen(np.ones(2))[0].min()
    sol = solve_ivp(slope, (0, -length), end + offset, "LSODA", dense_output=True,
                    rtol=1e-13, atol=1e-15)
    if not sol.success:
        raise RuntimeError(sol.message)
    s = x.ravel() + brentq(lambda a: sol.sol(a)[0] - (1 + end[0]) / 2, -length, 0, xtol=1e-13)
    tail = end[:, None] + offset[:, None] * np.exp(rate * np.maximum(s, 0))
    v, T = np.where(s > 0, tail, sol.sol(np.clip(s, -length, 0))).reshape(2, *x.shape)
    return {"x": x, "rho": 1 / v, "v": v, "T": T, "p": T / v}


def becker_x(v: ArrayLike, mach: float, gamma: float = 1.4) -> Array:
    """Becker's closed form x(v) for Pr = 3/4 and constant viscosity; units as viscous_shock."""
    v, v2 = np.asarray(v, float), 1 / normal_shock(mach, gamma)[0]
    half = (1 - v2) / 2
    shape = np.log((1 - v) / half) - v2 * np.log((v - v2) / half)
    return np.asarray(8 * gamma / (3 * (gamma + 1) * (1 - v2)) * shape)


def pitot(mach: float, gamma: float = 1.4) -> dict[str, float]:
    """Inviscid stagnation state behind a normal shock (Rayleigh's pitot formula)."""
    rho2, p2 = normal_shock(mach, gamma)
    T = 1 + (gamma - 1) / 2 * mach**2
    p = float(p2 * (T * rho2 / p2) ** (gamma / (gamma - 1)))
    return {"p": p, "T": T, "rho": p / T, "cp": 2 * (p - 1) / (gamma * mach**2)}


def billig_standoff(body: Body, mach: float) -> float:
    """Billig's fit to measured shock stand-off in air."""
    a, b = {"cylinder": (0.386, 4.67), "sphere": (0.143, 3.24)}[body]
    return float(a * np.exp(b / mach**2))


def newtonian_gradient(mach: float, gamma: float = 1.4) -> float:
    """Modified-Newtonian stagnation velocity gradient (R / v_inf) du/ds."""
    edge = pitot(mach, gamma)
    return float(np.sqrt(edge["cp"] / edge["rho"]))


def _chebyshev(n: int) -> tuple[Array, Array]:
    """n Lobatto points ascending on [-1, 1], and their differentiation matrix."""
    x = -np.cos(np.pi * np.arange(n) / (n - 1))
    c = np.r_[2, np.ones(n - 2), 2] * (-1.0) ** np.arange(n)
    d = np.outer(c, 1 / c) / (x[:, None] - x + np.eye(n))
    return x, d - np.diag(d.sum(axis=1))


class EulerNose(TypedDict):
    standoff: float
    gradient: float
    residual: float
    angle_deg: list[float]
    wall_cp: list[float]
    shock_radius: list[float]


def euler_nose(body: Body, mach: float, gamma: float = 1.4, n: int = 14,
               max_angle: float = 70.0) -> EulerNose:
    """Steady Euler flow over the nose by shock-fitted Chebyshev collocation (Mach >= 3).

    Returns the stand-off, the stagnation velocity gradient, and the wall Cp and shock radius
    against the angle from the stagnation line. Raise n to see how far it has converged.
    """
    j, g, stag = AXISYMMETRIC[body], gamma, pitot(mach, gamma)
    p_inf, enthalpy = 1 / (g * mach**2), stag["T"] / ((g - 1) * mach**2)  # p in rho_inf v_inf^2
    nodes, d = _chebyshev(2 * n)  # spans both sides; parity folds it onto theta > 0
    span = np.radians(max_angle)
    th = span * nodes[n:, None]
    d_even, d_odd = ((d[n:, n:] + sign * d[n:, n - 1::-1]) / span for sign in (1, -1))
    xi, d_xi = _chebyshev(n)
    xi, d_xi = (xi + 1) / 2, 2 * d_xi.T  # 0 at the wall, 1 at the shock
    wall_entropy = np.log(stag["p"] * p_inf / stag["rho"] ** g)

    def behind(gap: Array) -> tuple[Array, Array, Array]:
        tilt = d_even @ gap / (1 + gap)
        nr, nt = 1 / np.sqrt(1 + tilt**2), -tilt / np.sqrt(1 + tilt**2)
        vn = -np.cos(th) * nr + np.sin(th) * nt
        jump = 2 / (g + 1) * (1 / (mach**2 * vn) - vn)
        return -np.cos(th) + jump * nr, np.sin(th) + jump * nt, np.log(p_inf - vn * jump)

    def unpack(q: Array) -> tuple[Array, Array, Array, Array]:
        q = q.reshape(*q.shape[:-1], n, 3 * n + 1)
        return q[..., :n], q[..., n:2 * n], q[..., 2 * n:-1], q[..., -1:]

    def residual(q: Array) -> Array:
        u, v, log_p, gap = unpack(q)  # radial and polar velocity
        r, rt = 1 + xi * gap, (g - 1) / g * (enthalpy - (u**2 + v**2) / 2)
        log_rho = log_p - np.log(rt)

        def grad(f: Array, d_th: Array) -> tuple[Array, Array]:
            f_r = f @ d_xi / gap
            return f_r, (d_th @ f - xi * (d_even @ gap) * f_r) / r

        (u_r, u_t), (v_r, v_t) = grad(u, d_even), grad(v, d_odd)
        (p_r, p_t), (rho_r, rho_t) = grad(log_p, d_even), grad(log_rho, d_even)
        field = [u * rho_r + v * rho_t + u_r + v_t + ((1 + j) * u + j * v / np.tan(th)) / r,
                 u * u_r + v * u_t - v * v / r + rt * p_r,
                 u * v_r + v * v_t + u * v / r + rt * p_t]
        edges = [u[..., :1], (log_p - g * log_rho)[..., :1] - wall_entropy]
        edges += [f[..., -1:] - s for f, s in zip((u, v, log_p), behind(gap))]
        parts = [f * gap for f in field] + [10 * e for e in edges]
        return np.reshape(np.concatenate(parts, axis=-1), (*q.shape[:-1], -1))

    gap = billig_standoff(body, mach) * (1 + (0.9 - 0.1 * j) * th**2 + 0.4 * th**4)
    u, v, log_p = behind(gap)
    v_wall = newtonian_gradient(mach, g) * th
    p_wall = np.log(stag["p"] * p_inf * (1 - v_wall**2 / (2 * enthalpy)) ** (g / (g - 1)))
    q = np.hstack([xi * u, v_wall + xi * (v - v_wall), p_wall + xi * (log_p - p_wall), gap]).ravel()
    for _ in range(30):  # Gauss-Newton with a complex-step Jacobian
        jac = residual(q + 1e-30j * np.eye(q.size)).imag * 1e30
        step = np.linalg.solve(jac @ jac.T, -jac @ residual(q))
        q = q + step * min(1, 0.2 / abs(step).max())
        if abs(step).max() < 1e-8:
            break
    else:
        raise RuntimeError("the shock-fitted Euler solution did not converge")
    _, v, log_p, gap = unpack(q)

    def at(f: Array, theta: ArrayLike) -> Array:  # interpolates an even function of theta
        return np.asarray(BarycentricInterpolator(span * nodes, np.r_[f[::-1], f])(theta))

    degrees = np.arange(0.0, max_angle + 1e-9, 5.0)
    return {"standoff": float(at(gap[:, 0], 0)), "gradient": float(at(d_odd @ v[:, 0], 0)),
            "residual": float(abs(residual(q)).max()), "angle_deg": degrees.tolist(),
            "wall_cp": (2 * (np.exp(at(log_p[:, 0], np.radians(degrees))) - p_inf)).tolist(),
            "shock_radius": (1 + at(gap[:, 0], np.radians(degrees))).tolist()}


def stanton(body: Body, mach: float, reynolds: float, t_wall: float,
            gradient: float | None = None, gas: Gas = Gas(), blowing: float = 0) -> float:
    """Stagnation q / (cp rho_inf v_inf (T_total - T_wall)) from the self-similar boundary layer.

    t_wall is T_wall / T_inf; gradient is (R / v_inf) du/ds, modified Newtonian if omitted;
    blowing is the wall's mass flux over the freestream's.
    """
    j, edge = AXISYMMETRIC[body], pitot(mach, gas.gamma)
    gradient = newtonian_gradient(mach, gas.gamma) if gradient is None else gradient
    mu_edge, wall = gas.mu(edge["T"]), t_wall / edge["T"]

    def slope(_: Array, q: Array) -> Array:  # Lees-Dorodnitsyn variables
        f, u, shear, theta, flux = q
        T = wall + (1 - wall) * np.maximum(theta, 0)
        c = gas.mu(T * edge["T"]) / (mu_edge * T)
        return np.array([u, shear / c, -f * shear / c - (T - u**2) / (1 + j),
                         gas.prandtl * flux / c, -f * gas.prandtl * flux / c])

    scale = np.sqrt((1 + j) * edge["rho"] * mu_edge * gradient / reynolds)
    eta = 12 / np.sqrt(min(gas.prandtl, 1)) * np.linspace(0, 1, 200) ** 2
    e = np.exp(-eta)
    sol = solve_bvp(slope,
                    lambda a, b: np.array([a[0] + blowing / scale, a[1], a[3], b[1] - 1, b[3] - 1]),
                    eta, np.array([eta - 1 + e, 1 - e, e, 1 - e, e]), tol=1e-8, max_nodes=50000)
    if not sol.success:
        raise RuntimeError(sol.message)
    return float(sol.y[4, 0] * scale)


def reference_stanton(body: Body, mach: float, reynolds: float, t_wall: float,
                      gas: Gas = Gas()) -> float:
    """`stanton` under the Euler solution's velocity gradient."""
    return stanton(body, mach, reynolds, t_wall, euler_nose(body, mach, gas.gamma)["gradient"], gas)


def fay_riddell(body: Body, mach: float, reynolds: float, t_wall: float,
                gradient: float | None = None, gas: Gas = Gas()) -> float:
    """Fay-Riddell correlation without dissociation; arguments and result as for stanton."""
    edge = pitot(mach, gas.gamma)
    gradient = newtonian_gradient(mach, gas.gamma) if gradient is None else gradient
    outer, inner = (edge["p"] / T * gas.mu(T) for T in (edge["T"], t_wall))
    return float({"cylinder": 0.570, "sphere": 0.763}[body] * gas.prandtl**-0.6
                 * outer**0.4 * inner**0.1 * np.sqrt(gradient / reynolds))


def blunt_body(body: Body, mach: float, reynolds: float, t_wall: float,
               gradient: float | None = None, gas: Gas = Gas()) -> dict[str, object]:
    """Every stagnation-point check for one flow."""
    case, euler = (body, mach, reynolds, t_wall), euler_nose(body, mach, gas.gamma)
    gradients = {"newtonian": newtonian_gradient(mach, gas.gamma), "euler": euler["gradient"]}
    if gradient is not None:
        gradients["given"] = gradient
    return {**dict(zip(("body", "mach", "reynolds", "t_wall"), case)),
            "stagnation": pitot(mach, gas.gamma), "gradient": gradients,
            "standoff": {"billig": billig_standoff(body, mach), "euler": euler["standoff"]},
            "stanton": {k: stanton(*case, a, gas) for k, a in gradients.items()},
            "fay_riddell": {k: fay_riddell(*case, a, gas) for k, a in gradients.items()}}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_subparsers(dest="command", required=True).add_parser
    add("paper", help="JSON: blunt-body checks for the paper's cylinder and sphere")
    wave = add("burgers", help="CSV: the Burgers solution at one time")
    shock = add("shock", help="CSV: viscous shock profile")
    euler = add("euler", help="JSON: inviscid stand-off, shock shape and wall Cp")
    blunt = add("blunt", help="JSON: stagnation-point checks for one flow")
    for sub in (euler, blunt):
        sub.add_argument("body", choices=list(AXISYMMETRIC))
    for sub, names in ((wave, "t mu"), (shock, "mach"), (euler, "mach"),
                       (blunt, "mach reynolds t_wall")):
        for name in names.split():
            sub.add_argument(name, type=float)
    for sub, limits in ((wave, (0.0, 1.0)), (shock, (-40.0, 40.0))):
        sub.add_argument("--range", type=float, nargs=2, default=limits, metavar=("X0", "X1"))
        sub.add_argument("--points", type=int, default=201)
    for sub in (shock, blunt):
        sub.add_argument("--prandtl", type=float, default=0.72)
        sub.add_argument("--t-inf", type=float, default=293.15, help="in kelvin")
        sub.add_argument("--constant-mu", action="store_true")
    blunt.add_argument("--gradient", type=float, help="(R / v_inf) du/ds at the stagnation point")
    a = parser.parse_args()
    gas = Gas(1.4, a.prandtl, None if a.constant_mu else 110 / a.t_inf) if "prandtl" in a else Gas()
    if a.command in ("burgers", "shock"):
        x = np.linspace(a.range[0], a.range[1], a.points)
        table = (viscous_shock(x, a.mach, gas) if a.command == "shock"
                 else {"x": x, "y": burgers(x, a.t, a.mu)})
        np.savetxt(sys.stdout, np.column_stack(list(table.values())), "%.15g", ",",
                   header=",".join(table), comments="")
    elif a.command == "euler":
        print(json.dumps(euler_nose(a.body, a.mach), indent=1))
    elif a.command == "blunt":
        checks = blunt_body(a.body, a.mach, a.reynolds, a.t_wall, a.gradient, gas)
        print(json.dumps(checks, indent=1))
    else:
        print(json.dumps([blunt_body("cylinder", 17.6, 376930.0, 2.5),
                          blunt_body("sphere", 5.0, 3.775e6, 1.308)], indent=1))


if __name__ == "__main__":
    main()
