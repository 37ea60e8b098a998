"""Hypothesis does acts to a few buildings in any order, and takes them back."""

from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, rule

from tests.support.every_act import acts, imports
from tests.support.every_act.checks import Watcher, without
from tests.support.every_act.model import ORDER, RECORDS, RESTRICTING, is_stricter
from tests.support.every_act.world import World, empty_the_database


def choice(*values):
    """A value that is given twice is twice as likely."""
    return st.sampled_from(values)


def weighted(*strategies):
    return choice(*range(len(strategies))).flatmap(lambda place: strategies[place])


record, role, place = choice(0, *RECORDS), choice("inspector", "reviewer"), choice(0, 0, 1, 2, 3, 5)
tag = choice(*ORDER[1:])
inspect = st.builds(
    acts.Inspect,
    record=record,
    tag=choice(*["green"] * 4, None, None, "yellow", "red"),
    role=choice("inspector", "inspector", "reviewer"),
    tilt_rad=choice(0.004, 0.008, 0.012),
    corrects=choice(None, None, 0, 1),
    posted_tag=choice(*[None] * 4, *ORDER[1:]),
    days_ago=choice(3, 3, 10_000, -10_000),
)
decide = st.builds(
    acts.Decide,
    record=record,
    kind=choice("accept", "accept", "override", "remove"),
    tag=tag,
    visit=place,
    stale=choice(*[False] * 7, True),
)
stages = choice("repaired", "demolished", "under_repair", "to_demolish", "")
# Few, so that files often share one.
form = choice((0, "green"), (0, "red"), (1, "green"), (2, "yellow"))
undoable = weighted(
    *[inspect, decide] * 3,
    *[st.builds(acts.Post, record, choice(*ORDER), role, st.booleans())] * 2,
    *[st.permutations(RECORDS).map(lambda records: acts.Merge(*records[:2]))] * 2,
    *[st.builds(acts.Stage, record, stages, role)] * 2,
    st.builds(acts.Retire, record, role),
    st.builds(acts.MarkAftershock, choice(1, 2, 5)),
    st.builds(acts.Assign, st.sets(record, min_size=1), choice(0, 1, None), st.booleans()),
    *[st.builds(imports.Forms, st.lists(form, min_size=1, max_size=2, unique=True))] * 2,
    st.builds(imports.Register, record, choice(2, 5)),
    st.builds(imports.Districts, choice("West", "East"), choice(1, 2, 3)),
)
any_act = weighted(
    *[undoable] * 12,
    *[st.builds(acts.ChangePolicy, choice(False, False, True))] * 2,
    *[st.builds(acts.Move, place, choice(None, *RECORDS), role)] * 2,
    st.builds(acts.Resend, place),
)
# Whether the workers catch up before the next step.
then = choice("work", "work", "work", "wait", "wait", "fail")


class EveryAct(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        empty_the_database()
        self.world = World()
        self.watcher = Watcher(self.world)
        self.watcher.check()
        self.undos, self.restored = [], False

    @initialize(first=st.lists(inspect, min_size=3, max_size=3))
    def begin(self, first):
        for act in first:
            self.do(act, "wait")
        self._let_workers("work")

    @rule(act=any_act, then=then)
    def do(self, act, then="work"):
        if undo := act.do(self.world):
            self.undos.append(undo)
        self._go_on(then)

    @rule(some=st.lists(any_act, min_size=2, max_size=3))
    def do_several(self, some):
        for act in some:
            self.do(act)

    @rule(place=st.integers(0, 7), role=role, then=then)
    def take_back(self, place, role, then="work"):
        """Any earlier act, perhaps for the second time."""
        if undo := acts.one_of(self.undos, place):
            undo(role)
        self._go_on(then)

    @rule(act=undoable, role=role, then=then)
    def slip(self, act, role, then="work"):
        """An act and its undo leave what was there before, but for a placard that went up."""
        self._let_workers("work")
        before = self.watcher.seen()
        # An inspection or a placard shows that a retired building is real, whatever follows.
        revives = isinstance(act, acts.Inspect | acts.Post) and before[act.record]["retired_at"]
        if revives or not (undo := act.do(self.world)):
            return
        self._go_on(then)
        door = dict(self.watcher.doors)
        undo(role)
        self._go_on("work")
        held = [
            now
            for was, now in zip(before, self.watcher.seen(), strict=True)
            if now["tag"] in RESTRICTING and is_stricter(now["tag"], was["tag"] or "")
        ]
        if role == "inspector" and held:
            assert all(row["review_reason"] for row in held)
            undo("reviewer")
            self._go_on("work")
        after, stays = self.watcher.seen(), ()
        if getattr(act, "leaves_a_placard", False):
            assert self.watcher.doors == door
            stays = ("posted_tag", "needs_posting", "page")
        for was, now in zip(before, after, strict=True):
            assert without(now, stays) == without(was, stays)

    @rule(act=any_act)
    def do_and_restore(self, act):
        """With no precondition. Hypothesis takes it for flaky if what it may draw depends on the
        state, and here that depends on clocks and random ids."""
        self.do(act)
        if len(self.undos) > 8 and not self.restored:
            self.restore_a_backup()

    def restore_a_backup(self):
        self.watcher.check_backup()
        self.restored = True

    def _go_on(self, then):
        """Check every rule, before the workers' turn and after it."""
        self.watcher.check()
        self._let_workers(then)

    def _let_workers(self, then):
        if then != "wait" and not self.world.drained:
            {"work": self.world.work, "fail": self.world.fail_scoring}[then]()
            self.watcher.check()
