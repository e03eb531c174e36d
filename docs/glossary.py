"""Write glossary.md from the words that the app's tooltips use: python -m docs.glossary"""

from pathlib import Path

from dagviz.methods.variant import METHOD_NAMES
from dagviz.story.glossary import METHODS, OTHER_WORDS, WORDS


def glossary_page() -> str:
    words = sorted((WORDS | OTHER_WORDS).items(), key=lambda pair: pair[0].lower())
    lines = [
        "<!-- Made by `make picture` from dagviz/story/glossary.py. -->",
        "# Glossary\n",
        "The app shows the same explanations as tooltips. [Methods](methods.md) has the exact definitions.\n",
        "| Method | Full name | What it does |\n|---|---|---|",
        *(f"| {METHOD_NAMES[key]} | {name} | It {does}. {when} |" for key, (name, does, when) in METHODS.items()),
        "\n| Word | Meaning |\n|---|---|",
        *(f"| {word} | {meaning} |" for word, meaning in words),
    ]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    Path(__file__).with_name("glossary.md").write_text(glossary_page(), encoding="utf-8")
