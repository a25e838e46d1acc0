from clipmops.printable import printable


def test_control_codes_are_spelled_out_and_other_text_is_kept():
    assert printable("größe\u00a01\x1b[2J\n\u202e") == "größe\u00a01\\x1b[2J\\n\\u202e"
