"""Units as engineers write them. The factors are the exact definitions of the inch and the pound."""

import math

import pytest
from pytest import approx

from gearcoupling.case.reading import units
from gearcoupling.case.reading.quantity import to_number

POUND = 0.45359237 * 9.80665  # N

SPELLINGS = [
    (
        units.TORQUE,
        480e3,
        ["480 kN·m", "480kNm", "480 KNM", "480 kN m", "480 kN.m", "0.48 MNm", "480 000 Nm"],
    ),
    (units.TORQUE, POUND * 0.3048, ["1 lbf·ft", "1 ft-lb", "1 ft lbs", "12 in-lbf", "1 pound-force foot"]),
    (units.TORQUE, -1e-3, ["−1 Nmm", "-1 mNm"]),
    (units.LENGTH, 38.1, ["1.5 in", "1 1/2 in", "1½ in", '1.5"', "3.81 CM", "38.1 MM", "38100 µm", " 38.1 "]),
    (units.STRESS, 800, ["0.8 GPa", "800 mpa", "800 N/mm2", "800 N/mm²", "800 N·mm⁻²", "8000 bar"]),
    (units.STRESS, 1000 * POUND / 25.4**2, ["1 ksi", "1000 PSI", "1000 lbf/in^2"]),
    (units.LENGTH, -25.4 / 64, ["-1/64 in", "−¹/₆₄ in"]),
    (units.STRESS, 206e3, ["2.06×10⁵", "2.06·10^5 MPa", "206000 newton / millimeter ** 2"]),
    (units.ANGLE, 0.5, ["0°30'", "0° 30′ 00″", "30'", "0 deg 30 min", "1/2°", '1800"']),
    (units.ANGLE, 30, ["30°", "30 Degrees", f"{math.pi / 6} rad"]),
    (units.SPEED, 600, ["600 RPM", "600 1/min", "600 min⁻¹", "10 Hz", "600 r/min", f"{20 * math.pi} rad/s"]),
    (units.POWER, 0.55 * POUND * 0.3048, ["1 hp", "1 HP"]),
    (units.NUMBER, 0.7, ["70 %", "0.7"]),
    (units.WARMING, 30, ["30 K", "30 °C", "54 °F"]),
    (units.EXPANSION, 11.5e-6, ["11.5e-6 /K", "11.5 µm/m/K", "11.5 µm/(m·K)", "11.5 10⁻⁶/K"]),
    (units.DENSITY, 0.92, ["920 kg/m3", "0.92 g/cm³"]),
]


@pytest.mark.parametrize(("kind", "value", "texts"), SPELLINGS)
def test_spellings(kind, value, texts):
    assert [to_number(text, kind) for text in texts] == approx([value] * len(texts), rel=1e-12)


@pytest.mark.parametrize(
    ("kind", "text", "words"),
    [
        (units.TORQUE, "480 kN", "wrong kind"),
        (units.TORQUE, "480 kN/m", "wrong kind"),
        (units.TORQUE, "480,000", "write 480.000 or 480000"),
        (units.TORQUE, "1.234,5 Nm", "write 1234.5"),
        (units.LENGTH, "2,5", "write 2.5"),
        (units.LENGTH, "5 blobs_x", "not a known unit"),
        (units.LENGTH, "2**3 mm", "expected a length"),
        (units.LENGTH, "nan", "expected a length"),
        (units.LENGTH, "10⁵", "expected a length"),
        (units.LENGTH, "1 3/2", "expected a length"),
        (units.LENGTH, "5 ly", "not a known unit"),
        (units.LENGTH, "5 Nm", "wrong kind"),
        (units.TORQUE, "5 kWh", "wrong kind"),
        (units.TORQUE, "5 mnm", "MNm for mega, or mNm for milli"),
        (units.TORQUE, "5 ton ft", "unit ton may mean two things"),
        (units.VOLUME, "1 gal", "US gal .* UK gal"),
        (units.MASS, "5 gr", "not a known unit"),
        (units.NUMBER, "1 pi", "not a known unit"),
        (units.ANGLE, "0°75'", "under 60"),
        (units.ANGLE, "0.5°30'", "only the last part"),
        (units.ANGLE, "20 %", "wrong kind"),
        (units.NUMBER, "1 rad", "wrong kind"),
    ],
)
def test_refusals(kind, text, words):
    with pytest.raises(ValueError, match=words):
        to_number(text, kind)
