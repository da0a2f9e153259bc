"""Random changes to the text of a proof. They keep it valid, break a rule narrowly, or spoil its syntax."""

from fractions import Fraction

ITEMS = ("weight", "promise", "cut", "+")
ODD_WORDS = ("inf", "-0", "007", "-1", "1/0", "0/5", "1/2^0", "1/2^332200", "1/2^332201", "2/02^1", "1/2^", "1.0",
             "1e0", "+1", "1*1", "0*", "*1", "0*1*1", "4294967295", "4294967296", "18446744073709551617", "max", "min",
             "#", "+", "end", "section", "\0", "\f", "é")


def value_of(word):
    above, is_binary, power = word.partition("/2^")
    return Fraction(int(above), 2 ** int(power)) if is_binary else Fraction(word)


class Alterer:
    """Holds a proof as lists of words. Each method that begins with `alter_` makes one change."""

    def __init__(self, text, random):
        self.random = random
        self.lines = [line.split() for line in text.splitlines() if line and line[0] != "#"]
        self.n = len(self.lines[1]) - 3

    def text(self):
        return "".join(" ".join(line) + "\n" for line in self.lines)

    def pick(self, *keywords):
        """The place of a line with one of the keywords. Raises IndexError if there is none."""
        return self.random.choice([k for k, line in enumerate(self.lines) if line[0] in keywords])

    def head_of(self, k):
        """The promise or cut to which line k belongs."""
        while self.lines[k][0] == "+":
            k -= 1
        return self.lines[k]

    def first_term(self, k):
        return 4 if self.head_of(k)[0] == "cut" else 3

    def section_of(self, k, keyword):
        """The lines with the keyword in the section of line k."""
        start = max(j for j in range(k) if self.lines[j][0] == "section")
        stop = next(j for j in range(k, len(self.lines)) if self.lines[j][0] in ("section", "end"))
        return [line for line in self.lines[start:stop] if line[0] == keyword]

    def nearby(self, word):
        """Another number: mostly so close that only exact arithmetic tells them apart."""
        x = 0 if word == "inf" else value_of(word)
        step = self.random.choice((Fraction(1, 2 ** 40), Fraction(1, 2 ** 64), Fraction(1, 3 ** 90), Fraction(1, 8)))
        return str(self.random.choice((x + step, x - step, x + step, x - step, x / 2, 2 * x, -x, 0, 1)))

    def alter_value(self):
        line = self.lines[self.pick("promise")]
        i = 2 + self.random.randrange(self.n)
        line[i] = "inf" if self.random.random() < 0.2 else self.nearby(line[i])

    def alter_bound(self):
        line = self.lines[self.pick("cut")]
        line[3] = self.nearby(line[3])

    def alter_all_bounds(self):
        """Cuts on a loop then still vouch for each other, so only their ranks can object."""
        step = self.random.choice((Fraction(1, 2 ** 70), 1, -1))
        for line in self.section_of(self.pick("cut"), "cut"):
            line[3] = str(value_of(line[3]) - step)

    def alter_all_values(self):
        i = 2 + self.random.randrange(self.n)
        value = self.random.choice(("1", "1/2^70", "0", "inf"))
        for line in self.section_of(self.pick("promise"), "promise"):
            line[i] = value

    def alter_rank(self):
        line = self.lines[self.pick("promise", "cut")]
        i = 4 if line[0] == "cut" else 2 + self.n + self.random.randrange(self.n)
        line[i] = str(self.random.choice((0, max(int(line[i]) - 1, 0), int(line[i]) + 1, 2 ** 32 - 1)))

    def alter_all_ranks(self):
        k = self.pick("promise", "cut")
        for line in self.section_of(k, self.lines[k][0]):
            first = 4 if line[0] == "cut" else 2 + self.n
            line[first:] = ["7"] * (len(line) - first)

    def alter_weight(self):
        line = self.lines[self.pick("weight")]
        line += ["0"] * (1 + 2 * self.n - len(line))
        i = self.random.randrange(1, len(line))
        line[i] = self.nearby(line[i])

    def alter_all_guards(self):
        i = self.random.randrange(self.n)
        guard = self.random.choice(("0", "-1", "-1/3"))
        for line in self.section_of(self.pick("weight"), "weight"):
            line += ["0"] * (1 + 2 * self.n - len(line))
            line[1 + self.n + i] = guard

    def alter_factor(self):
        line = self.lines[self.pick("+")]
        line[2] = self.nearby(line[2])

    def alter_index(self):
        k = self.pick("promise", "cut", "+")
        line = self.lines[k]
        i = self.random.choice((1, {"promise": 1, "cut": 2, "+": 3 if self.first_term(k) == 4 else 1}[line[0]]))
        line[i] = str(max(int(line[i]) + self.random.choice((-1, 1, 1, 5)), 0))

    def alter_term(self):
        k = self.pick("+")
        line = self.lines[k]
        i = self.random.choice(range(self.first_term(k), len(line)))
        place, _, factor = line[i].partition("*")
        factor = value_of(factor or "1")
        others = self.section_of(k, self.head_of(k)[0])
        twin = self.random.choice([j for j, other in enumerate(others) if other[1] == others[int(place)][1]])
        line[i:i + 1] = self.random.choice((
            [], [line[i], line[i]], [f"{place}*{self.nearby(str(factor))}"], [f"{twin}*{factor}"],
            [f"{place}*{factor / 3}", f"{twin}*{2 * factor / 3}"], [str(self.random.randrange(len(others) + 1))]))

    def alter_order_of_terms(self):
        k = self.pick("+")
        self.lines[k][self.first_term(k):] = reversed(self.lines[k][self.first_term(k):])

    def alter_by_splitting_a_step(self):
        k = self.pick("+")
        line = self.lines[k]
        share = value_of(line[2]) / self.random.choice((2, 7))
        self.lines[k:k + 1] = [[*line[:2], str(factor), *line[3:]] for factor in (share, value_of(line[2]) - share)]

    def alter_by_taking_another_witness(self):
        """A step plays a random action, with a random promise or cut at each successor."""
        k = self.pick("+")
        head = self.head_of(k)
        start = [j for j, line in enumerate(self.lines) if line[0] == "state"][int(head[1])] + 1
        stop = next(j for j in range(start, len(self.lines)) if self.lines[j][0] != "action")
        action = self.random.randrange(stop - start)
        others = self.section_of(k, head[0])
        self.lines[k][1] = str(action)
        self.lines[k][self.first_term(k):] = [
            str(self.random.choice([j for j, other in enumerate(others) if other[1] == successor]))
            for successor in self.lines[start + action][1 + self.n::2]]

    def alter_lines(self):
        k = self.pick(*ITEMS, "section")
        here, following = self.lines[k:k + 2]
        self.lines[k:k + 2] = self.random.choice(([following], [here, list(here), following], [following, here]))


def spoiled(text, random):
    """A change that knows nothing of the rules, anywhere in the file."""
    lines = [line.split(" ") for line in text.split("\n")]
    line = random.choice(lines)
    i = random.randrange(len(line))
    at = random.randrange(len(text))
    kind = random.randrange(7)
    if kind < 3:
        word = random.choice(ODD_WORDS)
        line[i:i + 1] = random.choice(([word], [word], [word], [line[i], word], []))
        return "\n".join(map(" ".join, lines))
    if kind == 3:
        return text[:at]
    if kind == 4:
        return text[:at] + random.choice("0123456789 \t\r\n#/*^-") + text[at + random.randrange(2):]
    if kind == 5:
        return text + random.choice(("\n# more", "\n \t", "end\n", "\0"))
    return random.choice(("\ufeff" + text, text.replace("\n", "\r\n"), text.replace(" ", "\t "), "\n# first\n" + text))


def altered(text, random):
    if random.random() < 0.2:
        return spoiled(text, random)
    alterer = Alterer(text, random)
    changes = [getattr(alterer, name) for name in dir(alterer) if name.startswith("alter_")]
    wanted = random.choice((1, 1, 1, 2, 3))
    for change in random.sample(changes, len(changes)):
        try:
            change()
        except (IndexError, ValueError):
            continue  # The proof has no such line, or an earlier change has made it unfit for this one.
        wanted -= 1
        if wanted == 0:
            break
    return alterer.text()
