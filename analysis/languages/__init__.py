"""The Chinese edition: one book, whose English is translated at the moment when it is shown.

The code of a chapter is the same in both editions, and computes in English. A sentence that it
shows is matched against the f-strings of the chapter, which its catalogue holds with their
placeholders, and the same numbers are then put into the Chinese sentence. No translation can
therefore change a key, a format or a result.

`python -m analysis.publishing.translations` updates the catalogues, and lists what they lack.
"""

from analysis.languages.catalogues import LANGUAGES, check_language
from analysis.languages.matching import Translator, current, speak, translator

__all__ = ["LANGUAGES", "Translator", "check_language", "current", "speak", "translator"]
