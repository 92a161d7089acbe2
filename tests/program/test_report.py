"""report.html, in headless Chromium."""
import base64
import io
import json
import os
import shutil
import signal
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.image import imread
from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.support.ui import Select, WebDriverWait

from conftest import ROOT

NAME = "<b>&\"{{data}}"

FLOW = """\
set Geometry/Body = sphere
set Geometry/Refinement = 0.7
set Flow/Mach number = 5
set Flow/Reynolds number = 5000
set Flow/Temperature = 400
set Wall/Temperature = 400
set Solver/Accuracy = 0.1
set Solver/Maximum degree = 4
"""

BURGERS = """\
set Problem/Equation = burgers
set Problem/Viscosity = 0.002
set Solver/Geometry degree = 2
set Solver/Stages = Degree = 3, Viscosity = 0.02; Viscosity = target, Steps = 4; \\
                    Degree = 4, Iterations = 300, Tolerance = 0.01, Window = 5
"""


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    programs = [shutil.which(name) for name in ("chromium", "chromedriver")]
    assert all(programs), "these tests need chromium and chromedriver on the path"
    options = webdriver.ChromeOptions()
    options.binary_location = programs[0]
    for flag in ("headless", "disable-gpu", "disable-quic", "no-first-run", "disable-sync",
                 "disable-background-networking", "disable-component-update",
                 "disable-dev-shm-usage", "window-size=1200,900",
                 f"user-data-dir={tmp_path_factory.mktemp('profile')}"):
        options.add_argument(f"--{flag}")
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    with webdriver.Chrome(service=Service(programs[1]), options=options) as driver:
        yield driver


class Report:
    def __init__(self, browser, result):
        self.browser, self.result = browser, result
        browser.get((result.folder / "report.html").as_uri())

    def all(self, selector):
        return self.browser.find_elements(By.CSS_SELECTOR, selector)

    def texts(self, selector):
        return [element.get_attribute("textContent") for element in self.all(selector)]

    def press(self, section, text):
        next(button for button in self.all(f"#{section} button") if button.text == text).click()

    def picture(self, section):
        """The red, green, blue and opacity of the pixels within a picture's frame."""
        address = self.browser.execute_async_script(
            "requestAnimationFrame(() => arguments[1](arguments[0].toDataURL()))",
            self.all(f"#{section} canvas")[0])
        return imread(io.BytesIO(base64.b64decode(address.split(",")[1])))[9:-45, 101:-101]

    def read_at(self, right, down):
        """The numbers shown for a pixel of the field, counted from the picture's centre."""
        canvas = self.all("#fields canvas")[0]
        self.browser.execute_script("arguments[0].scrollIntoView({block: 'center'})", canvas)
        webdriver.ActionChains(self.browser).move_to_element_with_offset(
            canvas, right, down).perform()
        parts = self.texts("#fields .readout")[0].replace("−", "-").split(", ")
        return [float(part.split(" = ")[1].split()[0]) for part in parts]

    def assert_no_errors(self):
        """Its content policy turns any use of the network into an error, too."""
        assert self.browser.get_log("browser") == []


@pytest.fixture(scope="module")
def flow_run(shared_mdgice):
    case = shared_mdgice.write(f"{NAME}.prm", FLOW + "set Solver/Shock = resolved\n")
    return shared_mdgice(case, settings=["Output/Lines=across: -1.5, 0.5, 0, 0.5"]).expect(0)


@pytest.fixture
def flow(browser, flow_run):
    report = Report(browser, flow_run)
    yield report
    report.assert_no_errors()


def test_it_opens_with_the_verdict_the_heating_and_its_error(flow):
    summary = flow.result.summary
    assert flow.texts(".verdict.good strong") == ["converged"]
    heating, error = (summary["stagnation"][name] for name in ("heat_flux", "stanton_number_error"))
    first_doubtful_digit = int(np.floor(np.log10(heating * error)))
    assert float(flow.texts(".card .value")[0].split()[0]) == round(heating, -first_doubtful_digit)
    assert float(flow.texts(".card .note")[0].split()[-1][:-1]) == pytest.approx(
        100 * summary["stagnation"]["stanton_number_error"], rel=0.06)
    assert flow.texts(".warning") == summary["warnings"] != []
    assert flow.texts("#checks code") == list(summary["checks"])
    assert flow.texts("pre") == [(flow.result.folder / "parameters.prm").read_text()]


def test_a_name_stays_text(flow):
    assert flow.texts("h1") == [NAME] and flow.browser.title.startswith(NAME)
    assert flow.all("b, [src], [href]") == []


def test_every_section_has_plots_with_units(flow):
    assert [heading.text for heading in flow.all("h2")] == [
        "Wall", "", "Fields", "The mesh, stage by stage", "Boundary layer", "Stagnation line",
        "Line across", "Convergence", "Checks", "Boundaries", "Parameters"]
    assert {"Heat flux (W/m²)", "Pressure (Pa)", "Arc length (m)",
            "Skin friction coefficient", "Temperature (K)", "Distance from the wall (m)",
            "Residual"} <= set(flow.texts("svg text"))
    for curve in flow.all(".curve"):
        assert curve.get_attribute("d").count("L") > 10 and "NaN" not in curve.get_attribute("d")


def test_a_fitted_shock_is_drawn_and_the_heating_has_its_error_band(browser, mdgice):
    result = mdgice(mdgice.write("case.prm", FLOW), settings=["Flow/Reynolds number=1e5"])
    report = Report(browser, result.expect(0))
    band = report.all("#wall figure:first-child .band")[0].get_attribute("points")
    assert len(band.split(",")) == 4 * len(result.table("surface.csv")) and "NaN" not in band
    shock_colour = np.abs(report.picture("stages")[..., :3] - [0.82, 0.14, 0.18]).max(axis=2) < 0.02
    assert np.count_nonzero(shock_colour) > 100
    report.assert_no_errors()


def test_the_picture_shows_the_solvers_values_inside_the_shock(flow):
    line = np.genfromtxt(flow.result.folder / "line-stagnation.csv", delimiter=",", names=True)
    flow.press("fields", "Inside the shock")
    shown = []
    for right in range(-200, 201, 40):
        x, y, temperature = flow.read_at(right, -22)
        assert 0 < y < 1e-3
        assert temperature == pytest.approx(np.interp(x, line["x"], line["temperature"]), rel=0.04)
        shown.append(temperature)
    assert max(shown) > 4 * min(shown)


def test_deep_zoom_leaves_no_holes(flow):
    flow.press("fields", "Inside the shock")
    flow.all("#fields input")[1].click()
    for _ in range(4):
        above_the_axis = flow.picture("fields")[:270]
        assert above_the_axis[..., 3].min() == 1
        assert len(np.unique(above_the_axis[..., 1])) > 50
        for _ in range(3):
            flow.press("fields", "Zoom in")


def test_the_controls_change_what_is_drawn(flow):
    before = flow.picture("fields")
    Select(flow.all("#fields select")[0]).select_by_visible_text("Density")
    assert not np.array_equal(flow.picture("fields"), before)

    before = flow.picture("stages")
    flow.all("#stages input")[0].send_keys(webdriver.Keys.HOME)
    assert flow.texts("#stages output") == ["The initial mesh"]
    assert not np.array_equal(flow.picture("stages"), before)

    before = flow.texts("#wall figure:first-child text")
    plot = flow.all("#wall svg")[0]
    flow.browser.execute_script("arguments[0].scrollIntoView({block: 'center'})", plot)
    webdriver.ActionChains(flow.browser).drag_and_drop_by_offset(plot, 40, 0).perform()
    assert flow.texts("#wall figure:first-child text") != before


def test_burgers_keeps_its_stages_through_a_restart(browser, mdgice):
    def stages(report):
        return json.loads(report.texts("#data")[0])["pictures"][0]["stages"]

    case = mdgice.write("wave.prm", BURGERS)
    process = mdgice.start(case)
    mdgice.wait_for(process, "stages/stage-002.vtu")
    process.send_signal(signal.SIGTERM)
    stopped = Report(browser, mdgice.finish(process).expect(3))
    assert stopped.texts(".verdict.bad strong") == ["interrupted"]
    earlier = stages(stopped)

    report = Report(browser, mdgice(case, "--restart").expect(0))
    assert [stage["stage"] for stage in stages(report)] == list(range(7))
    assert stages(report)[:len(earlier)] == earlier
    assert {"Line early", "Line late"} < {heading.text for heading in report.all("h2")}
    assert not report.all("#wall")[0].is_displayed()
    x, t, y = report.read_at(40, 240)
    # Before the shock forms, y is constant along x - y t.
    assert y == pytest.approx(np.sin(2 * np.pi * (x - y * t)) / np.pi + 0.2, abs=0.01)
    report.assert_no_errors()


def test_a_solid_shows_its_planes_of_symmetry_and_a_map_of_its_wall(browser, mdgice):
    settings = ["Geometry/Dimension=3", "Geometry/Sector=30", "Geometry/Refinement=0.5",
                "Flow/Reynolds number=300", "Solver/Maximum degree=3"]
    report = Report(browser, mdgice(mdgice.write("case.prm", FLOW), settings=settings, threads=2))
    assert len(report.all("#fields canvas")) == 2
    assert "The wall, seen from upstream" in report.all("#wall")[0].text
    for section in ("fields", "wall"):
        assert len(np.unique(report.picture(section)[..., 1])) > 50
    report.assert_no_errors()


def test_a_solid_at_incidence_shows_its_windward_and_leeward_lines(browser, mdgice):
    settings = ["Flow/Angle of attack=10", "Flow/Reynolds number=1e4", "Geometry/Refinement=0.4",
                "Wall/Type=adiabatic", "Solver/Maximum degree=2", "Solver/Accuracy=0.5",
                "Solver/Wall accuracy=0.5"]
    report = Report(browser, mdgice(mdgice.write("case.prm", FLOW), settings=settings, threads=2))
    assert {"Windward line", "Leeward line"} < set(report.texts("#wall figcaption"))
    windward, leeward = (curve.get_attribute("d") for curve in report.all("#wall .curve")[1:3])
    assert 10 < windward.count("L") < leeward.count("L") and "NaN" not in windward + leeward
    report.assert_no_errors()


def test_a_profile_is_drawn_to_scale_among_its_points(browser, mdgice):
    angles = np.radians(np.arange(0, 91, 5))
    np.savetxt(mdgice.folder / "body.csv", np.stack([1 - np.cos(angles), np.sin(angles)], axis=1))
    settings = ["Geometry/Body=", "Geometry/Profile file=body.csv", "Geometry/Axisymmetric=true"]
    report = Report(browser, mdgice(mdgice.write("case.prm", FLOW), settings=settings).expect(0))
    x, y = (np.array([float(point.get_attribute(name)) for point in report.all("#wall .point")])
            for name in ("cx", "cy"))
    assert np.ptp(x) == pytest.approx(np.ptp(y), rel=0.01)
    report.assert_no_errors()


def test_a_trajectory_plots_its_pulse_and_links_its_points(browser, mdgice):
    mdgice.write("path.csv", "t [s],h [km],V [km/s]\n0,120,7.5\n10,52,5\n14,50,4.8\n20,47,4.4\n")
    case = mdgice.write(f"{NAME}.prm", "set Geometry/Body = sphere\nset Wall/Type = radiative\n"
                        "set Flow/Trajectory file = path.csv\nset Solver/Accuracy = 0.05\n")
    report = Report(browser, mdgice(case))
    assert report.texts("h1") == [NAME] and report.all("b") == []
    assert report.texts("#pulse .legend span")[:2] == [
        "stagnation point", "Sutton-Graves, cold wall"]
    assert report.texts("#wall figure:first-child .legend span") == ["10 s", "14 s", "20 s"]
    for curve in report.all(".curve"):
        assert "L" in curve.get_attribute("d") and "NaN" not in curve.get_attribute("d")
    assert report.texts("#points .result") == ["rarefied"] + 3 * ["converged"]
    report.all("#points a")[0].click()
    assert report.texts(".verdict.good strong") == ["converged"]
    report.assert_no_errors()


def test_a_wall_without_a_nose_is_shown_with_its_bubble(browser, mdgice):
    result = mdgice(ROOT / "prm/interaction/flare.prm",
                    settings=["Geometry/Refinement=0.35", "Solver/Accuracy=0.5"])
    report = Report(browser, result)
    assert "Peak heat flux" in report.texts(".card")[0]
    assert len(report.all("#wall canvas, #wall svg")) >= 3
    whole = report.picture("fields")
    assert Select(report.all("#fields select")[0]).first_selected_option.text == "Schlieren"
    report.press("fields", "Separation")
    assert not np.array_equal(report.picture("fields"), whole)
    report.all("#stages input")[0].send_keys(webdriver.Keys.LEFT, webdriver.Keys.LEFT)
    assert report.texts("#stages output")[0].startswith("Round")
    report.assert_no_errors()


OVERPRINTS = """
const clashes = [];
for (const svg of document.querySelectorAll("figure > svg")) {
  const boxes = [...svg.querySelectorAll("text")].map((one) => [one, one.getBoundingClientRect()]);
  boxes.forEach(([first, a], i) => boxes.slice(i + 1).forEach(([second, b]) => {
    if (a.left < b.right && b.left < a.right && a.top < b.bottom - 2 && b.top < a.bottom - 2)
      clashes.push([first.textContent, second.textContent]);
  }));
}
return clashes;
"""


@pytest.fixture(scope="module")
def review_run(shared_mdgice):
    shared_mdgice.write("gauges.csv", "angle, q [kW/m2]\n0, 40\n30, 55\n60, 25\n")
    return shared_mdgice(shared_mdgice.write("review.prm", FLOW), output="review", settings=[
        "Flow/Reynolds number=5e6", "Output/Gauges file=gauges.csv"]).expect(3, "transition")


@pytest.mark.parametrize("width", [1200, 380])
def test_the_first_screen_has_the_case_and_both_walls_and_no_label_overprints(
        browser, review_run, width):
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {
        "width": width, "height": 900, "deviceScaleFactor": 1, "mobile": False})
    try:
        report = Report(browser, review_run)
        assert report.texts("dt") == ["Body", "Stream", "Gas", "Flow model", "Method"]
        assert report.texts("#lead .legend span") == ["laminar", "if turbulent from the nose"]
        assert len(report.all("#lead .point")) == len(report.all("#gauges tr")) - 1 == 3
        plot = report.all("#lead svg")[0].rect
        assert plot["y"] + plot["height"] < 900
        assert browser.execute_script("return document.documentElement.scrollWidth") <= width
        assert browser.execute_script(OVERPRINTS) == []
        report.assert_no_errors()
    finally:
        browser.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})


def test_the_wall_is_plotted_in_other_ways_and_saved(browser, review_run, tmp_path):
    report = Report(browser, review_run)
    Select(report.all("#wall select")[0]).select_by_visible_text("Against radius")
    linear = report.all("#lead .curve")[0].get_attribute("d")
    report.all("#wall input")[0].click()
    assert report.all("#lead .curve")[0].get_attribute("d") != linear
    assert browser.execute_script(OVERPRINTS) == []

    browser.execute_cdp_cmd("Browser.setDownloadBehavior",
                            {"behavior": "allow", "downloadPath": str(tmp_path)})
    report.press("lead", "Save SVG")
    report.press("fields", "Save PNG")
    svg, png = (WebDriverWait(browser, 30).until(lambda _: list(tmp_path.glob(pattern)))[0]
                for pattern in ("*.svg", "*.png"))
    assert {"Radius (m)", "━ laminar"} < set(ElementTree.parse(svg).getroot().itertext())
    assert len(np.unique(imread(png)[..., 1])) > 50
    report.assert_no_errors()


def test_a_sweep_has_one_report_that_links_its_points(browser, mdgice):
    case = mdgice.write(f"{NAME}.prm", FLOW)
    report = Report(browser, mdgice(case, "--sweep", "Flow/Reynolds number=2e4,4e4").expect(0))
    assert report.texts("h1") == [NAME] and report.all("b") == []
    assert report.texts("#sweep .legend span") == ["point 1", "point 2"]
    assert browser.execute_script(OVERPRINTS) == []
    report.all("#sweep a")[1].click()
    assert "Reynolds number 40000" in report.texts("dd")[1]
    report.assert_no_errors()
