"""`temblor analyze`, checked against theory and against the rendered sound."""

import math

import pytest

from rig import sound


def solo(rig, model, lines=""):
    return rig.write("it.toml", f"[[instrument]]\nname = 'it'\nmodel = '{model}'\n{lines}")


def test_each_voice_gets_its_kind_pitch_and_exponent(rig):
    lines = "voices = 3\nk = [0, 1.5, 50]\nx0 = [0, -1, 0.2]\np0 = [0.01, 0.001, 0.3]"
    tone, island, noise = rig.json("analyze", solo(rig, "standard-map", lines))
    assert [voice["kind"] for voice in (tone, island, noise)] == ["rotating", "island", "chaotic"]
    assert tone["pitch_hz"] == pytest.approx(240)
    assert island["pitch_hz"] == pytest.approx(math.acos(0.25) / (2 * math.pi) * 48000, abs=1)
    assert noise["lyapunov"] == pytest.approx(math.log(50 / 2), abs=0.03)


def test_the_printed_starting_point_sounds_at_the_wanted_pitch(rig):
    scene = solo(rig, "standard-map", "k = 0.002")
    heading, row = rig.run("analyze", scene, "--pitch", 440).stdout.splitlines()
    start = dict(zip(heading.split(), row.split()))
    settings = ["--set", f"it.x0={start['X0']}", "--set", f"it.p0={start['P0']}"]
    rig.run("render", scene, *settings, "--seconds", 3, "-o", "it.wav")
    hz, amplitudes = sound.spectrum(sound.read(rig.folder / "it.wav").samples[sound.RATE :, 0])
    assert hz[amplitudes.argmax()] == pytest.approx(440, abs=1)


def test_figure_seven_has_windows_of_order_within_chaos(rig):
    points = rig.json("analyze", "scratch-6c", "--points", 11)
    by_lambda = {point["lambda"]: point for point in points}
    assert (min(by_lambda), max(by_lambda), len(points)) == (0.9, 0.95, 11)
    assert (by_lambda[0.935]["period"], len(by_lambda[0.935]["x"])) == (5, 5)
    assert by_lambda[0.935]["lyapunov"] == pytest.approx(-0.112, abs=0.005)
    assert by_lambda[0.95]["period"] is None
    assert by_lambda[0.95]["lyapunov"] == pytest.approx(0.432, abs=0.005)


@pytest.mark.parametrize(
    "arguments, status, reason",
    [
        ("quicksand", 2, "no standard-map or scratch"),
        ("gallery --instrument web", 2, "web is a lattice"),
        ("scratch --pitch 440", 2, "--pitch is for a standard-map"),
        ("scratch --steps 999", 2, "at least 1000"),
        ("standard-map --from 0.9", 2, "for a scratch"),
        ("standard-map --set standard-map.k=50 --pitch 5000", 1, "no regular orbit of 5000 Hz"),
    ],
)
def test_a_refusal_names_the_cause(rig, arguments, status, reason):
    assert reason in rig.run("analyze", *arguments.split(), status=status).stderr


LORENZ = "x' = 10*(y - x); y' = x*(28 - z) - y; z' = x*y - 8/3*z"


def of_equations(rig, equations, start="", keys=""):
    return rig.write(
        "it.toml",
        f'format = 2\nseed = 1\n[[instrument]]\nname = "it"\nmodel = "equations"\n'
        f'equations = """{equations}"""\nstart = {{ {start} }}\n{keys}\n',
    )


def analyze(rig, equations, start="", keys="", steps=None):
    """The report, with its variables by name."""
    length = ["--steps", steps] if steps else []
    report = rig.json("analyze", of_equations(rig, equations, start, keys), *length)
    return report | {variable["name"]: variable for variable in report["variables"]}


@pytest.mark.parametrize(
    "equations, start, unit, exponent",
    [
        (LORENZ, "x = 1", 0.01, 0.906),
        ("next x = 1 - 1.4*x^2 + y; next y = 0.3*x", "", 1, 0.419),
        # From this start, rounding does not land it on 0 within the run.
        ("next x = 4*x*(1 - x)", "x = 0.3", 1, math.log(2)),
        ("next x = mod(3*x + 0.1, 1)", "x = 0.3", 1, math.log(3)),
    ],
    ids=["Lorenz", "Henon", "logistic", "shift"],
)
def test_chaos_has_its_published_exponent(rig, equations, start, unit, exponent):
    report = analyze(rig, equations, start, "dt = 0.01\nrate_hz = 500")
    assert (report["verdict"], report["too_short"]) == ("chaotic", False)
    assert report["lyapunov"]["exponent"] == pytest.approx(exponent, rel=0.01)
    assert report["lyapunov"]["per_second"] == pytest.approx(exponent * unit * 500, rel=0.01)
    assert report["dt_check"]["verdict"] == ("not applicable" if unit == 1 else "small enough")


@pytest.mark.parametrize(
    "equations, start",
    [
        ("x'' = (1 - x^2)*x' - x", "x = 1"),
        ("x'' = -sin(x)", "x = 2"),
        ("v' = 2 - v; when spike: v > 1 then v = 0", ""),
        ("x'' = -1; when bounce: x < 0 then x' = -x'", "x = 1"),
    ],
    ids=["limit cycle", "pendulum", "neuron", "ball"],
)
def test_a_regular_orbit_has_an_exponent_of_0(rig, equations, start):
    report = analyze(rig, equations, start, "dt = 0.01", steps=200000)
    assert (report["verdict"], report["lyapunov"]["sign"]) == ("regular", 0)
    assert report["lyapunov"]["exponent"] == pytest.approx(0, abs=0.005)


def test_chaos_that_lies_in_the_timing_of_events_is_found(rig):
    # A reset that comes late by some time makes the next one late by four times that.
    equations = "v' = 1; when reset: v > 1 then v = 0.5 - mod(sqrt(2) + 3*t, 1)"
    report = analyze(rig, equations, keys="dt = 0.01", steps=200000)
    assert report["verdict"] == "chaotic"
    per_reset = report["lyapunov"]["exponent"] * report["events"][0]["period"]["time"]
    assert per_reset == pytest.approx(math.log(4), rel=0.05)


def test_noise_is_not_taken_for_chaos(rig):
    report = analyze(rig, "x' = -2*x + noise()/sqrt(dt)", keys="dt = 0.01", steps=100000)
    assert (report["verdict"], report["x"]["kind"]) == ("regular", "irregular")
    assert report["lyapunov"]["exponent"] == pytest.approx(-2, rel=0.01)
    assert report["dt_check"]["verdict"] == "small enough"


@pytest.mark.parametrize("size, period", [(1e-3, 1e3), (1e3, 1e-3)])
def test_range_mean_and_period_are_found_at_any_scale(rig, size, period):
    equations = f"x'' = -(2*pi/{period})^2*(x - {2 * size}); square = (x - {2 * size})^2"
    report = analyze(rig, equations, f"x = {3 * size}", f"dt = {period / 200}")
    x = report["x"]
    assert [x["low"], x["mean"], x["high"]] == pytest.approx([size, 2 * size, 3 * size], rel=1e-3)
    assert x["in"] == pytest.approx([size, 3 * size])
    assert (x["period"]["time"], x["period"]["hz"]) == pytest.approx((period, 5), rel=1e-5)
    assert report["square"]["period"]["time"] == pytest.approx(period / 2, rel=1e-5)
    assert report["square"]["mean"] == pytest.approx(size**2 / 2, rel=0.01)


@pytest.mark.parametrize(
    "equations, steps",
    [
        ("next x = 3.2*x*(1 - x)", 2),
        ("x'' = -(2*pi/1000)^2*x", 1e6),
        ("x' = 10*cos(10*t) + 0.8*37.3*cos(37.3*t)", 200 * math.pi),
    ],
    ids=["short", "long", "two tones"],
)
def test_the_run_fits_the_main_period(rig, equations, steps):
    report = analyze(rig, equations, "x = 0.3")
    assert report["x"]["period"]["steps"] == pytest.approx(steps, rel=1e-3)
    assert not report["too_short"]


def test_a_run_that_is_too_short_says_so(rig):
    scene = of_equations(rig, LORENZ, "x = 1")
    assert "too short to tell" in rig.run("analyze", scene, "--steps", 100).stdout


def test_a_phase_grows_and_an_event_has_a_rate(rig):
    equations = "a' = 3 + sin(a); b' = 2; fixed = 7; when lap: b > 1 then b = b - 1"
    report = analyze(rig, equations, keys="dt = 0.01", steps=100000)
    assert [report["a"][key] for key in ("kind", "period", "in")] == ["growing", None, None]
    assert report["a"]["growth"] == pytest.approx(math.sqrt(8), rel=1e-3)
    assert (report["fixed"]["kind"], report["fixed"]["mean"]) == ("constant", 7)
    assert report["events"][0]["period"]["hz"] == pytest.approx(20, rel=2e-3)


def test_a_damped_spring_settles_after_ringing(rig):
    report = analyze(rig, "x'' = 1 - x - 0.2*x'", keys="dt = 0.05", steps=20000)
    assert (report["verdict"], report["x"]["kind"]) == ("settles", "constant")
    assert report["x"]["mean"] == pytest.approx(1)
    assert report["x"]["period"]["time"] == pytest.approx(2 * math.pi / math.sqrt(0.99), rel=0.01)
    assert report["lyapunov"]["exponent"] == pytest.approx(-0.1, rel=0.02)


def test_a_map_that_lands_on_an_unstable_point_says_so(rig):
    scene = of_equations(rig, "next x = 4*x*(1 - x)", "x = 0.5")
    assert "an unstable one" in rig.run("analyze", scene, "--steps", 1000).stdout


def test_copies_are_summed_up(rig):
    report = analyze(rig, "x'' = -i^2*x", 'x = "i"', "copies = 5\ndt = 0.01", steps=20000)
    assert (report["x"]["low"], report["x"]["high"]) == pytest.approx((-5, 5), rel=1e-3)
    period = report["x"]["period"]
    assert period["time"] == pytest.approx(2 * math.pi / 3, rel=1e-4)
    assert period["across_copies"] == pytest.approx([2 * math.pi / 5, 2 * math.pi], rel=1e-4)


@pytest.mark.parametrize("dt, verdict", [(0.08, "chaotic"), (5, "blows up")])
def test_too_large_a_dt_gets_one_that_is_small_enough(rig, dt, verdict):
    report = analyze(rig, LORENZ, "x = 1", f"dt = {dt}\nrate_hz = 10", steps=20000)
    check = report["dt_check"]
    assert (report["verdict"], check["verdict"]) == (verdict, "too large")
    assert check["suggested_dt"] * check["suggested_rate_hz"] == pytest.approx(dt * 10)
    assert check["suggested_dt"] >= 0.002
    mended = analyze(rig, LORENZ, "x = 1", f"dt = {check['suggested_dt']}", steps=20000)
    assert mended["dt_check"]["verdict"] == "small enough"


def test_dt_is_not_blamed_for_what_blows_up_by_itself(rig):
    report = analyze(rig, "x' = x^2", "x = 1", steps=10000)
    assert (report["verdict"], report["dt_check"]["verdict"]) == ("blows up", "not the cause")
    assert report["restarts"]["first_time"] == pytest.approx(1, abs=0.01)
    assert (report["x"]["period"], report["lyapunov"]) == (None, None)


def test_the_offered_mapping_can_be_pasted(rig):
    scene = of_equations(rig, LORENZ, "x = 1", "copies = 2\ndt = 0.01")
    lines = rig.run("analyze", scene, "--steps", 10000).stdout.splitlines()
    source, ends, pitch = (line for line in lines if line.startswith("  "))
    voice = f'[[instrument.voice]]\nkind = "sine"\n{pitch}\n'
    route = f'[[route]]\n{source}\n{ends}\nto = "it.reverb_mix"\n'
    rig.run("check", rig.write("mapped.toml", scene.read_text() + voice + route))


def test_equations_come_after_the_other_models_and_read_them_at_rest(rig):
    other = '[[instrument]]\nname = "nail"\nmodel = "scratch"'
    scene = of_equations(rig, "x' = 1 + nail.loudness - x", keys=f"dt = 0.1\n{other}")
    assert "lambda" in rig.json("analyze", scene, "--points", 1)[0]
    text = rig.run("analyze", scene, "--instrument", "it", "--steps", 2000).stdout
    assert "held at rest" in text and "settles to a fixed point" in text


def test_equations_without_states_are_refused(rig):
    assert "no states" in rig.run("analyze", of_equations(rig, "y = sin(t)"), status=2).stderr
