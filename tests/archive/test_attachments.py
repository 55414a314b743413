import io
import tracemalloc

import pikepdf
import pytest

from quakesheet.archive.attachments import attachments


def pdf_with(files, **options):
    stream = io.BytesIO()
    with pikepdf.new() as document:
        document.add_blank_page()
        for name, data in files.items():
            document.attachments[name] = pikepdf.AttachedFileSpec(document, data, filename=name)
        document.save(stream, **options)
    return stream.getvalue()


@pytest.mark.parametrize("compressed", [True, False])
def test_files_come_back_byte_for_byte_up_to_the_limit(compressed):
    files = {"inputs/é Δ.csv": bytes(range(200)), "inputs/empty": b"", "results.json": b"x" * 100}
    pdf = pdf_with(files, compress_streams=compressed)
    assert attachments(pdf, 300) == files
    assert attachments(pdf, 299) is None


def test_a_file_past_the_limit_is_not_unpacked():
    pdf = pdf_with({"large": bytes(20_000_000)})
    tracemalloc.start()
    try:
        assert attachments(pdf, 1000) is None
        assert tracemalloc.get_traced_memory()[1] < 2_000_000
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("data", [b"", b"Not a PDF", b"%PDF-1.7\n1 0 obj\n<<"])
def test_what_is_no_pdf_gives_nothing(data):
    assert attachments(data, 1000) is None
