"""The chain model and Cambazard and Catusse's decomposition."""

import random
from pathlib import Path

import pytest

from lns_yard.core.deadline import Deadline
from lns_yard.problems.roadef.exact.arc_costs import ArcCosts
from lns_yard.problems.roadef.exact.assignment import Condition, Duty, Return, Scope
from lns_yard.problems.roadef.exact.chain_data import ChainData
from lns_yard.problems.roadef.exact.chains import ChainOptions, match_chains
from lns_yard.problems.roadef.exact.days import choose_days
from lns_yard.problems.roadef.exact.decomposition import DecompositionOptions, decompose
from lns_yard.problems.roadef.exact.site import Site
from lns_yard.problems.roadef.exact.windows import cut_window
from lns_yard.problems.roadef.formats.instance_reader import read_instance
from lns_yard.problems.roadef.instance import DAY
from tests.problems.roadef.builders import arrival, departure, make_instance
from tests.problems.roadef.scopes import best_by_trying_all, busy_instance, conditions

BUNDLED = Path(__file__).parents[3] / "instances" / "roadef"
WHOLE_MODEL = DecompositionOptions(candidates=None, platforms_throughout=True)


def test_chains_nearly_always_find_the_best_assignment():
    """The integer solve has only the legs that the LP asked for, so it may miss."""
    excesses = []
    for seed in range(8):
        instance = busy_instance(random.Random(seed))
        site = Site(instance)
        found = match_chains(site, options=ChainOptions(legs_per_train=20))
        conditions(instance, found.duties)
        excesses.append(found.cost - best_by_trying_all(ArcCosts(ChainData(site, Scope.whole(instance)))))
    assert sorted(excesses)[:6] == pytest.approx([0] * 6, abs=1e-6)


@pytest.mark.parametrize("match", [match_chains, decompose])
def test_a_joint_departure_takes_one_group(match):
    trains = arrival("T", 1000), arrival("U", 3000, category="diesel")
    instance = make_instance(*trains, *(departure(name, 9000, joint="out") for name in "DE"))
    assert match(Site(instance)).cost == 1000


def test_a_long_timetable_is_rounded_and_then_improved_in_windows():
    instance = read_instance(BUNDLED / "day")
    site = Site(instance).add_clashes()
    rounded = match_chains(site, options=ChainOptions(first_rounds=4, passes=0))
    improved = match_chains(site, None, rounded.duties, ChainOptions(rounds=3, window=30, passes=1))
    for found in (rounded, improved):
        conditions(instance, found.duties)
    assert improved.cost < rounded.cost < match_chains(site, deadline=Deadline.after(0)).cost


def test_a_chain_that_leads_back_into_a_window_keeps_its_reserves():
    instance = make_instance(
        arrival("T", 1000),
        departure("D", 9000),
        arrival("U", 12_000, linked_departure="D"),
        departure("E", 20_000),
        arrival("V", 22_000, linked_departure="E"),
    )
    duties = {"T": Duty("D"), "U": Duty("E"), "V": Duty()}
    needs = [cut_window(Site(instance), duties, trains)[0].returns["D"].dbm for trains in ("T", "TV")]
    assert needs == [400, 600]


def test_coupled_trains_are_maintained_together_or_parted():
    items = [arrival("T", 1000, joint="in", dbm=100), arrival("U", 1000, joint="in", dbm=450)]
    items += [departure(name, 20_000, joint="out") for name in "DE"]
    together = match_chains(Site(make_instance(*items)))
    assert together.duties == {"T": Duty("D", {"D": 0}), "U": Duty("E", {"D": 0})}
    assert together.cost == pytest.approx(0.2 * 550)
    assert match_chains(Site(make_instance(*items, max_maintenances_per_day=1))).cost == pytest.approx(120)


def test_a_unit_comes_back_as_the_arrival_outside_needs_it():
    back = arrival("V", 30_000, linked_departure="D", dbm=0)
    instance = make_instance(
        arrival("T", 1000), departure("D", 9000), departure("E", 9500), back, reuses={"arr-T": "E"}
    )
    site, trains = Site(instance), {"T": Condition("short", 1000, 50_000)}
    incumbent = {"T": Duty("D", {"D": 0})}

    def rematch(dbm):
        scope = Scope(trains, ["D", "E"], [1, 1], {"D": Return(frozenset(["short"]), dbm)})
        return match_chains(site, scope, incumbent).duties["T"]

    assert (rematch(601), rematch(600), rematch(0)) == (Duty("D", {"D": 0}), Duty("D"), Duty("E"))


def test_events_outside_the_scope_block_those_inside():
    site = Site(make_instance(*(arrival(name, 1000 + time) for time, name in enumerate("TUV")))).add_clashes()
    trains = {"T": Condition("short", 1000, 50_000)}
    assert match_chains(site, Scope(trains, [], [0, 0], taken={"arr-U"})).duties == {"T": Duty()}
    assert match_chains(site, Scope(trains, [], [0, 0], taken={"arr-U", "arr-V"})).duties == {}


def test_a_window_fits_back_in_is_no_worse_and_repeats():
    instance = read_instance(BUNDLED / "day")
    site = Site(instance).add_clashes()
    duties = decompose(site).duties
    arrivals = sorted(instance.arrivals.values(), key=lambda journey: journey.time)
    scope, incumbent = cut_window(site, duties, [journey.train for journey in arrivals[40:80]])
    unchanged = match_chains(site, scope, incumbent, deadline=Deadline.after(0))
    found = match_chains(site, scope, incumbent)
    assert unchanged.duties == incumbent
    assert found.cost < unchanged.cost
    assert found == match_chains(site, scope, incumbent)
    conditions(
        instance, {train: duty for train, duty in duties.items() if train not in incumbent} | found.duties
    )


@pytest.mark.parametrize("options", [None, WHOLE_MODEL])
def test_the_rounds_follow_a_chain(options):
    instance = make_instance(
        arrival("T", 1000),
        departure("D", 9000),
        arrival("U", 20_000, linked_departure="D", dbm=4000),
        departure("E", 30_000, dbm=700),
        departure("never", 500),
        arrival("V", 40_000, linked_departure="never"),
    )
    assert decompose(Site(instance), options).duties == {
        "T": Duty("D", {}, "P1", "P1"),
        "U": Duty("E", {"D": 0}, "P1", "P1"),
        "V": Duty(None, {}, "P1"),
    }


@pytest.mark.parametrize("options", [None, WHOLE_MODEL])
def test_the_quota_holds_over_windows_of_days(options):
    trains = [arrival(f"T{i}", 1000 + 2000 * i, dbm=10 * i) for i in range(3)]
    late = [departure(f"D{i}", DAY + 20_000 + 2000 * i) for i in range(3)]
    found = decompose(Site(make_instance(*trains, *late, max_maintenances_per_day=1)), options)
    assert sorted(day for duty in found.duties.values() for day in duty.maintenance.values()) == [0, 1]
    assert found.duties["T2"].departure is None


def test_buffers_keep_trains_apart():
    site = Site(make_instance(arrival("T", 1000), arrival("U", 1320), departure("D", 5000)))

    def platforms(**options):
        return {
            duty.arrival_platform for duty in decompose(site, DecompositionOptions(**options)).duties.values()
        }

    assert (platforms(), platforms(platform_buffer=20)) == ({"P1", "P2"}, {"P1"})
    assert [decompose(site, DecompositionOptions(b1)).terms["uncovered"] for b1 in (4000, 4001)] == [0, 1000]


def test_days_are_chosen_by_flow():
    assert choose_days([range(3), range(2), range(1)], [1, 1, 1]) == [2, 1, 0]
    with pytest.raises(ValueError, match="quota"):
        choose_days([range(1)] * 2, [1, 5])
