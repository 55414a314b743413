"""What a PDF really shows, as read by PDFium."""

import numpy as np
import pypdfium2

MM = 72 / 25.4
TEXT_WIDTH = 172 * MM


def page_texts(path):
    return [page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(path)]


def overflows(path):
    """Each run of text that crosses a margin, with its sheet number."""
    found = []
    for number, page in enumerate(pypdfium2.PdfDocument(path), 1):
        width, height = page.get_size()
        margin = (22 if width < 600 else 24.9) * MM
        text = page.get_textpage()
        for index in range(text.count_rects()):
            left, bottom, right, top = box = text.get_rect(index)
            if (
                left < margin - 1
                or right > margin + TEXT_WIDTH + 1
                or bottom < 7 * MM
                or top > height - 9 * MM
            ):
                found.append((number, text.get_text_bounded(*box)))
    return found


def overprints(path):
    """Each pair of letters whose ink meets, with its sheet number. Neighbours in a word may, as an accent does."""
    found = []
    for number, page in enumerate(pypdfium2.PdfDocument(path), 1):
        text = page.get_textpage()
        letters = [chr(pypdfium2.raw.FPDFText_GetUnicode(text, index)) for index in range(text.count_chars())]
        inked = np.flatnonzero([letter.isalnum() for letter in letters])
        boxes = np.array([text.get_charbox(int(index)) for index in inked])
        for place, index in enumerate(inked):
            others = boxes[place + 4 :]
            shared = np.minimum(others[:, 2:], boxes[place, 2:]) - np.maximum(others[:, :2], boxes[place, :2])
            found += [(number, letters[index], letters[met]) for met in inked[place + 4 :][shared.min(1) > 1]]
    return found
