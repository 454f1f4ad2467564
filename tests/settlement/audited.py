"""An invented provider in the Balearics with its months, and its settlement worked out apart from resolgen's."""

from datetime import date, timedelta
from fractions import Fraction

from resolgen.law import Span, calendars

ALPHA = [Fraction(each) for each in ("0.046", "0.096", "0.090", "0.176", "0.244", "1.390")]
K = {"tipo_3": 14, "tipo_4": 16, "tipo_5": 20}
PRICES = {f"2017T{n}": price for n, price in enumerate(("50.10", "48.86", "47.25", "52.40"), 1)}
POWERS = {"tipo_3": "500", "tipo_4": "500", "tipo_5": "800"}


def hours_of(month, system="baleares"):
    return calendars.hours_in(
        system, Span(date(2017, month, 1), date(2017 + month // 12, month % 12 + 1, 1) - timedelta(1))
    )


def months(system="baleares", megawatts=lambda month, period: 14 if period == 6 else 8):
    """With losses of 6 %."""
    mwh = {m: [megawatts(m, j) * hours for j, hours in enumerate(hours_of(m, system), 1)] for m in range(1, 13)}
    return [
        {
            "mes": f"2017-{m:02}",
            "consumo_mwh": list(map(str, six)),
            "barras_mwh": [f"{each * 106 // 100}.{each * 106 % 100:02}" for each in six],
        }
        for m, six in mwh.items()
    ]


def half_up(number, places):
    return Fraction(int(number * 10**places + Fraction(1, 2)), 10**places)


def earned(energies, month, system="baleares", sets=((12, POWERS),), reduced=0):
    """Article 15.2.1 with article 6.1, up to that month. `reduced` is the hours of reduction in period 1."""
    so_far = energies[:month]
    hours = sum(hours_of(m, system)[0] for m in range(1, month + 1)) - reduced
    if not hours:
        return None
    total = sum(Fraction(mwh) for each in so_far for mwh in each["consumo_mwh"])
    pm1 = 1000 * sum(Fraction(each["consumo_mwh"][0]) for each in so_far) / hours
    h = min(half_up(total * 1000 * 12 / month / pm1, 0), 14000)
    in_force = [powers for count, powers in sets for _ in range(count)][:month]
    margin = sum(k * max(pm1 - Fraction(sum(int(each[kind]) for each in in_force), month), 0) for kind, k in K.items())
    di = half_up(Fraction("0.78") * max(h - 2100, 0) / h * Fraction("0.85") * margin / pm1, 2)
    fe = sum(
        Fraction(PRICES[f"2017T{index // 3 + 1}"]) * Fraction(mwh) * alpha
        for index, each in enumerate(so_far)
        for mwh, alpha in zip(each["barras_mwh"], ALPHA, strict=True)
    )
    return half_up(min(di / 100 * half_up(fe, 2), 20 * total), 2)


def euros(amount):
    cents = int(amount * 100)
    return f"{'-' if cents < 0 else ''}{abs(cents) // 100}.{abs(cents) % 100:02}"


def keys(*orders, row=None, calculo=None, **changes):
    """For `examined`. With no order and no change, it is paid to the cent and has no warning."""
    data = {"pmax_kw": POWERS, "meses": months()} | (calculo or {})
    paid = {"provisional": euros(earned(months(), 12))} if row is None else row
    return {
        "sistema": "baleares",
        "precios": PRICES,
        "liquidaciones": [paid | {"calculo": data}],
        "ordenes": list(orders) or None,
    } | changes


def order(records=None, start="2017-07-04 12:00", end="13:00", **more):
    given = {} if records is None else {"registros_kw": "; ".join(map(str, records))}
    return {"tipo": "5", "inicio": start, "fin": end, **given, **more}
