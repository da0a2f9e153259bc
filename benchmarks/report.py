"""Markdown tables, printed row by row."""

import statistics


def row(*cells: object) -> None:
    print("|", " | ".join(str(cell).replace("|", "\\|") for cell in cells), "|", flush=True)


def table(title: str, *headings: str) -> None:
    print(f"\n## {title}\n")
    row(*headings)
    print("|---" * len(headings) + "|", flush=True)


def sentence(text: str) -> None:
    print(f"\n{text}", flush=True)


def seconds_text(seconds: float) -> str:
    return f"{seconds:.3f} s" if seconds < 1 else f"{seconds:.1f} s"


def ratio_text(ratio: float) -> str:
    return f"{ratio:,.0f}" if ratio >= 10 else f"{ratio:.1f}" if ratio >= 2 else f"{ratio:.2f}"


def summary(ratios: dict[str, float], worst_is_largest: bool) -> str:
    if not ratios:
        return "No case gave a ratio."
    worst = (max if worst_is_largest else min)(ratios, key=lambda name: ratios[name])
    mean = statistics.geometric_mean(ratios.values())
    return (f"Over {len(ratios)} cases the geometric mean is {ratio_text(mean)}, "
            f"and the worst ratio is {ratio_text(ratios[worst])}, on {worst}.")
