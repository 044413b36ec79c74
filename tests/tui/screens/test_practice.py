import pytest

from lineopt_core.methods import METHODS

from .test_screens import opened


@pytest.mark.slow
@pytest.mark.parametrize("method", METHODS)
async def test_marking_question_and_choices_take_three_lines(method):
    async with opened("x^2 sin x", -4, -1, size=(80, 24), method=method, iterations=40) as user:
        await user.press("g", sees="score 0/0")
        screen = user.pilot.app.screen
        for _ in range(160):
            lines = [str(text) for text, _ in screen.words()]
            if lines[-1] == screen.trace.steps[screen.k].explanation:  # this one may be cut
                lines.pop()
            assert len(lines) <= 3
            assert all(len(line) <= 78 for line in lines)
            screen.action_guess(0)
