"""Write glossary.md from the words that the app's tooltips use: python -m docs.glossary"""

from pathlib import Path

from dagviz.story.glossary import OTHER_WORDS, WORDS


def glossary_page() -> str:
    words = sorted((WORDS | OTHER_WORDS).items(), key=lambda pair: pair[0].lower())
    lines = [
        "<!-- Made by `make picture` from dagviz/story/glossary.py. -->",
        "# Glossary\n",
        "The app shows the same explanations as tooltips. [Methods](methods.md) defines the methods.\n",
        "| Word | Meaning |\n|---|---|",
        *(f"| {word} | {meaning} |" for word, meaning in words),
    ]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    Path(__file__).with_name("glossary.md").write_text(glossary_page(), encoding="utf-8")
