"""Instruments of equations, checked against SciPy and against theory."""

import io
import json
from math import cos, exp, pi, sin, tanh

import numpy as np
import pytest
from scipy.integrate import solve_ivp


def trace(rig, equations, start, dt, steps, every=1, keys=""):
    """By name, a column for each copy."""
    starts = ", ".join(f'"{name}" = {json.dumps(value)}' for name, value in start.items())
    scene = rig.write(
        "it.toml",
        f'format = 2\nseed = 1\n[[instrument]]\nname = "it"\nmodel = "equations"\n'
        f'equations = """{equations}"""\nstart = {{ {starts} }}\ndt = {dt}\n{keys}',
    )
    table = rig.run("trace", scene, "--steps", steps, "--every", every).stdout
    heading, rows = table.split("\n", 1)
    names = np.array([column.partition("[")[0] for column in heading.split(",")])
    table = np.loadtxt(io.StringIO(rows), delimiter=",")
    return {name: table[:, names == name] for name in set(names)}


# The text, the same in Python, the start, and about one period.
PUBLISHED = {
    "Lorenz": (
        "x' = 10*(y - x); y' = x*(28 - z) - y; z' = x*y - 8/3*z",
        lambda t, x, y, z: (10 * (y - x), x * (28 - z) - y, x * y - 8 / 3 * z),
        {"x": -9.8, "y": -15, "z": 20.5},
        1.5,
    ),
    "Rossler": (
        "x' = -y - z; y' = x + 0.2*y; z' = 0.2 + z*(x - 5.7)",
        lambda t, x, y, z: (-y - z, x + 0.2 * y, 0.2 + z * (x - 5.7)),
        {"x": 6.5, "y": 0.5, "z": 0.35},
        5.9,
    ),
    "van der Pol": (
        "x'' = 2*(1 - x^2)*x' - x",
        lambda t, x, v: (v, 2 * (1 - x**2) * v - x),
        {"x": 2, "x'": 0},
        7.63,
    ),
    "Duffing, forced": (
        "x'' = x - x^3 - 0.3*x' + 0.5*cos(1.2*t)",
        lambda t, x, v: (v, x - x**3 - 0.3 * v + 0.5 * cos(1.2 * t)),
        {"x": 1, "x'": 0},
        2 * pi / 1.2,
    ),
    "pendulum, forced": (
        "a'' = -a'/2 - sin(a) + 1.5*cos(2/3*t)",
        lambda t, a, w: (w, -w / 2 - sin(a) + 1.5 * cos(2 / 3 * t)),
        {"a": 0.2, "a'": 0},
        3 * pi,
    ),
    "Chua": (
        "diode(v) = -5/7*v - 3/14*(abs(v + 1) - abs(v - 1))\n"
        "x' = 15.6*(y - x - diode(x)); y' = x - y + z; z' = -28*y",
        lambda t, x, y, z: (
            15.6 * (y - x + 5 / 7 * x + 3 / 14 * (abs(x + 1) - abs(x - 1))),
            x - y + z,
            -28 * y,
        ),
        {"x": 0.7, "y": 0, "z": 0},
        1.7,
    ),
    "Hopfield": (
        "x' = -x + 2*tanh(x) - 1.2*tanh(y)\n"
        "y' = -y + 1.9*tanh(x) + 1.71*tanh(y) + 1.15*tanh(z)\n"
        "z' = -z - 4.75*tanh(x) + 1.1*tanh(z)",
        lambda t, x, y, z: (
            -x + 2 * tanh(x) - 1.2 * tanh(y),
            -y + 1.9 * tanh(x) + 1.71 * tanh(y) + 1.15 * tanh(z),
            -z - 4.75 * tanh(x) + 1.1 * tanh(z),
        ),
        {"x": 0.5, "y": 0.1, "z": -1},
        8,
    ),
    "Toda": (
        "x'' = 1 - exp(x)",
        lambda t, x, v: (v, 1 - exp(x)),
        {"x": 2, "x'": 0},
        8.6,
    ),
    "Henon-Heiles": (
        "x'' = -x - 2*x*y; y'' = -y - x^2 + y^2",
        lambda t, x, u, y, v: (u, -x - 2 * x * y, v, -y - x**2 + y**2),
        {"x": 0, "x'": 0.45, "y": -0.2, "y'": 0.1},
        6.4,
    ),
    "Brusselator": (
        "x' = 1 + x^2*y - 4*x; y' = 3*x - x^2*y",
        lambda t, x, y: (1 + x**2 * y - 4 * x, 3 * x - x**2 * y),
        {"x": 1.5, "y": 3},
        7.16,
    ),
}


@pytest.mark.parametrize("name", PUBLISHED)
def test_a_published_system_follows_scipy_for_a_period(rig, name):
    text, slopes, start, period = PUBLISHED[name]
    ours = trace(rig, text, start, period / 10000, 10000, every=100)
    times = np.linspace(0, period, 101)
    theirs = solve_ivp(
        lambda t, states: slopes(t, *states),
        (0, period),
        list(start.values()),
        "DOP853",
        times,
        rtol=1e-13,
        atol=1e-13,
    )
    error = np.abs(np.hstack([ours[state] for state in start]) - theirs.y.T).max()
    print(f"{name}: {error:.2g}")
    assert error < 1e-6


MASSES = 8
NEIGHBOURS = "x'' = x[i-1] - 2*x + x[i+1]"
LINKS = f"links = {[[k, k + 1] for k in range(1, MASSES)]}"
FIXED_MODES = 2 * np.sin(np.arange(1, MASSES + 1) * pi / (2 * MASSES + 2))
FREE_MODES = 2 * np.sin(np.arange(1, MASSES) * pi / (2 * MASSES))


@pytest.mark.parametrize(
    "equations, keys, modes",
    [
        (NEIGHBOURS, 'ends = "fixed"', FIXED_MODES),
        (NEIGHBOURS, 'ends = "free"', FREE_MODES),
        ("x'' = linked(x[j] - x)", LINKS, FREE_MODES),
    ],
    ids=["fixed", "free", "links"],
)
def test_a_plucked_chain_has_the_modes_of_theory(rig, equations, keys, modes):
    keys = f"copies = {MASSES}\n{keys}"
    end = trace(rig, equations, {"x": "i == 1"}, 0.05, 40000, 10, keys)["x"][:, 0]
    size = 1 << 20
    spectrum = np.abs(np.fft.rfft((end - end.mean()) * np.blackman(len(end)), size))
    middle = spectrum[1:-1]
    is_peak = (middle > spectrum[:-2]) & (middle > spectrum[2:]) & (middle > 0.01 * middle.max())
    found = 2 * pi * np.fft.rfftfreq(size, 0.5)[1:-1][is_peak]
    assert found == pytest.approx(modes, rel=1e-3)
    print(f"modes: {np.abs(found / modes - 1).max():.2g}")


@pytest.mark.parametrize("coupling", [0.5, 0.8, 1.25, 2, 4])
def test_kuramoto_oscillators_lock_only_above_the_critical_coupling(rig, coupling):
    # The frequencies are the quantiles of a Lorentzian, whose half width makes 1 critical.
    equations = f"""
        c = mean(cos(a)); s = mean(sin(a))
        a' = 0.5*tan(pi*((i - 0.5)/n - 0.5)) + {coupling}*(s*cos(a) - c*sin(a))
    """
    phases = trace(rig, equations, {"a": "2*pi*random()"}, 0.01, 12000, 200, "copies = 500")["a"]
    order = np.abs(np.exp(1j * phases[30:]).mean(axis=1)).mean()
    print(f"Kuramoto at {coupling}: {order:.3f}")
    if coupling < 1:
        assert order < 0.15
    else:
        assert order == pytest.approx((1 - 1 / coupling) ** 0.5, abs=0.03)


@pytest.mark.parametrize("method, order", [("rk4", 4), ("verlet", 2), ("euler", 1)])
def test_a_method_has_its_order(rig, method, order):
    def error(steps):
        # Forced and damped, so that each stage must have the right time and velocity.
        equations = "x'' = -x - x' + cos(t)"
        end = trace(rig, equations, {"x'": 1}, 2 / steps, steps, steps, f'method = "{method}"')
        return np.hypot(end["x"][-1, 0] - sin(2), end["x'"][-1, 0] - cos(2))

    assert np.log2(error(100) / error(200)) == pytest.approx(order, abs=0.05)


def test_verlet_keeps_the_energy_that_runge_kutta_loses(rig):
    def energy(method):
        equations = "a'' = -sin(a); energy = a'^2/2 + 1 - cos(a)"
        found = trace(rig, equations, {"a": 2}, 0.2, 1000000, 997, f'method = "{method}"')
        return found["energy"][:, 0] / found["energy"][0, 0]

    kept = energy("verlet")
    assert np.abs(kept - 1).max() < 0.01
    assert kept[-300:].mean() == pytest.approx(kept[:300].mean(), abs=5e-4)
    assert energy("rk4")[-1] < 0.9
