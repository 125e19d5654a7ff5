import functools
import math
import re
import shutil
import subprocess

import gmpy2
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qring.errors import CertificateError, LimitError
from qring.proofs import CERTIFICATE_FORMATS, Certificate, ecpp, kummer, morrison, pocklington
from qring.proofs._certificates.steps import (
    Bls5Step,
    EllipticStep,
    MinusOneStep,
    MorrisonStep,
    PlusOneStep,
    PocklingtonStep,
    premises,
)
from tests.processes import SAMPLES
from tests.randomness import MULTIPLIER

N = 10**39 + 3
CHAIN = ecpp(N).certificate
MPU_TITLE = "[MPU - Primality Certificate]\n"


def in_perl(program, *arguments):
    """The lines that a program with Math::Prime::Util prints."""
    command = ["perl", "-MMath::Prime::Util=:all", "-E"]
    if shutil.which("perl") is None or subprocess.run([*command, "1"], capture_output=True, check=False).returncode:
        pytest.skip("Perl's Math::Prime::Util is not installed")
    return subprocess.run([*command, program, *map(str, arguments)], capture_output=True, text=True, check=True).stdout


def perl_accepts(texts):
    return [line == "1" for line in in_perl("say eval { verify_prime($_) } || 0 for @ARGV", *texts).split()]


@functools.cache
def mixed_chain():
    """An n - 1 step, an n + 1 step and curves."""
    plus = next(s * N - 1 for s in range(2, 10**4, 2) if gmpy2.is_prime(s * N - 1))
    minus = next(s * plus + 1 for s in range(2, 10**4, 2) if gmpy2.is_prime(s * plus + 1))
    tails = ((PlusOneStep(plus, (plus + 1) // N, q), *CHAIN.steps) for q in range(2, 200))
    tail = next(steps for steps in tails if Certificate(plus, steps).verify())
    return Certificate(minus, (MinusOneStep(minus, (minus - 1) // plus, 3), *tail))


def in_format_3(certificate):
    """Format 4 rewritten: each step gets its type and R, and hexadecimal is marked on the key."""
    header, *steps = re.split(r"\n\[\d+\]\n", certificate.to_primo())
    text = header.replace("Format=4", "Format=3").replace(f"Count={len(steps)}", f"Count={len(steps) + 1}")
    for index, (lines, step) in enumerate(zip(steps, certificate.steps, strict=True), start=1):
        kind = {MinusOneStep: 1, PlusOneStep: 2, EllipticStep: 3}[type(step)]
        text += f"\n[{index}]\nType={kind}\nR=${premises(step)[0]:X}\n" + re.sub("W=.*\n", "", lines)
    return re.sub(r"=(-?)\$", r"$=\1", f"{text}\n[{len(steps) + 1}]\nType=0\n")


@functools.cache
def sample_files():
    nested, mixed = pocklington(10**45 + 9).certificate, mixed_chain()
    files = {f"ecpp {kind}": getattr(CHAIN, f"to_{kind}")() for kind in CERTIFICATE_FORMATS["ecpp"]}
    files |= {f"n - 1 {kind}": getattr(nested, f"to_{kind}")() for kind in CERTIFICATE_FORMATS["pocklington"]}
    files |= {"primo 3": in_format_3(mixed), "mixed primo": mixed.to_primo(), "mixed mpu": mixed.to_mpu()}
    files |= {"morrison": morrison(10**30 + 57).certificate.to_json(), "kummer": kummer(1019).certificate.to_json()}
    return files | {"bls5": f"{MPU_TITLE}Proof for:\nN 1049\nType BLS5\nN 1049\nA[0] 3\n----\n"}


KINDS = [*(f"ecpp {k}" for k in ("pari", "primo", "mpu", "json")), *(f"n - 1 {k}" for k in ("pari", "mpu", "json"))]
KINDS += ["primo 3", "mixed primo", "mixed mpu", "morrison", "kummer", "bls5"]


@pytest.mark.parametrize("kind", KINDS)
def test_files_as_windows_saves_them(kind):
    clean = Certificate.parse(text := sample_files()[kind])
    assert (clean.check(), Certificate.parse(clean.to_json())) == (None, clean)
    for encoding in ("utf-8-sig", "utf-16", "utf-16-le"):
        assert Certificate.parse(f"\n{text}\n\n".replace("\n", " \r\n").encode(encoding)) == clean


def test_both_kinds_of_hex():
    assert Certificate.parse(CHAIN.to_primo().replace("$", "0x")) == Certificate.parse(CHAIN.to_primo())


def test_primos_format_3_is_read_as_format_4(pari):
    assert Certificate.parse(in_format_3(mixed_chain())) == Certificate.parse(mixed_chain().to_primo())
    theirs = str(pari.primecertexport(pari.primecert(10**60 + 7), 1))  # it has steps by J
    certificate, count = Certificate.parse(theirs), theirs.count("S=")
    following = iter(premises(step)[0] for step in certificate.steps)
    text = re.sub(r"W=.*\n(J?)", lambda m: f"Type={3 + len(m[1])}\nR=0x{next(following):X}\n{m[1]}", theirs)
    text = (
        re.sub("=(-?)0x", r"$=\1", text).replace("Format=4", "Format=3").replace(f"Count={count}", f"Count={count + 1}")
    )
    assert "J$=" in text
    assert Certificate.parse(f"{text}\n[{count + 1}]\nType=0") == certificate


@pytest.mark.parametrize(("kind", "n"), [("morrison", 10**30 + 57), ("kummer", 10**9 + 7), ("bls5", 1049)])
def test_stored_samples(kind, n):
    certificate = Certificate.parse(text := (SAMPLES / f"certificate-1-{kind}.json").read_text())
    assert (certificate.n, certificate.check(), certificate.to_json()) == (n, None, text)


def test_perl_accepts_ours(pari):
    from_pari = Certificate.parse(str(pari.primecert(10**30 + 57, 1)))  # its small primes have no bases
    odd_part = pocklington(2 * 3**132 + 1).certificate
    ours = [CHAIN, mixed_chain(), Certificate(97), from_pari, odd_part, pocklington(math.factorial(73) + 1).certificate]
    texts = [certificate.to_mpu() for certificate in ours] + [sample_files()[kind] for kind in ("n - 1 mpu", "bls5")]
    assert perl_accepts([*texts, texts[0].replace("\nX ", "\nX 1")]) == [True] * len(texts) + [False]
    assert all(Certificate.parse(text).verify() for text in texts)
    assert Certificate.parse(mixed_chain().to_mpu()) == mixed_chain()


def test_we_accept_perls(pari, rng):
    numbers = [int(pari.nextprime(rng.getrandbits(bits))) for bits in (30, *range(66, 220, 9))]
    texts = in_perl('print prime_certificate($_), "=" for @ARGV', *numbers).split("=")[:-1]
    certificates = list(map(Certificate.parse, texts))
    assert [(certificate.n, certificate.check()) for certificate in certificates] == [(n, None) for n in numbers]
    assert all(perl_accepts(certificate.to_mpu() for certificate in certificates[:8]))


BLOCKS = {
    "Type Small\nN 1009": None,
    "Type Pocklington\nN 1019\nQ 509\nA 3": MinusOneStep,
    "Type BLS3\nN 1019\nQ 509\nA 2": PocklingtonStep,
    "Type BLS15\nN 1021\nQ 73\nLP 1\nLQ 2": PlusOneStep,
    "Type BLS15\nN 1021\nQ 73\nLP 3\nLQ 7": MorrisonStep,
    "Type BLS5\nN 1049\nA[0] 3\n----": Bls5Step,
    "Type BLS5\nN 1009\nQ[1] 3\nQ[2] 2\nA[0] 11\nA[2] 11\nA[1] 11\n----": PocklingtonStep,
    "Type Lucas\nN 1009\nQ[1] 2\nQ[2] 3\nQ[3] 7\nA 11": PocklingtonStep,
}


def test_every_kind_of_block(pari):
    blocks = dict(BLOCKS)
    for j in range(2, 30):  # a curve of Primo's kinds with 2q points, for a prime q
        a, b = 3 * j * (1728 - j), 2 * j * (1728 - j) ** 2
        twist = 1 + a + b
        order = int(pari.ellcard(pari.ellinit([a * twist**2, b * twist**3], 1009)))
        if order % 2 == 0 and pari.isprime(order // 2):
            a, b = ((value + 504) % 1009 - 504 for value in (a, b))
            blocks[f"Type ECPP4\nN 1009\nS 2\nR {order // 2}\nJ {j}\nT 1"] = EllipticStep
            blocks[f"Type ECPP3\nN 1009\nS 2\nR {order // 2}\nA {a}\nB {b}\nT 1"] = EllipticStep
    texts = [f"chatter\n{MPU_TITLE}# a comment\nProof for:\nN {block.split()[3]}\n\n{block}\n" for block in blocks]
    certificates = list(map(Certificate.parse, texts))
    assert [type(c.steps[0]) if c.steps else None for c in certificates] == list(blocks.values())
    assert ([c.check() for c in certificates], EllipticStep in blocks.values()) == ([None] * len(blocks), True)
    assert all(perl_accepts(texts + [certificate.to_mpu() for certificate in certificates]))


def test_blocks_in_any_order_and_base():
    title, proof, *blocks = CHAIN.to_mpu().strip().split("\n\n")
    assert Certificate.parse("\n".join([title, proof, *reversed(blocks)])) == CHAIN
    for base in (16, 62):
        body = re.sub(r"[0-9]+", lambda digits: gmpy2.mpz(digits[0]).digits(base), "\n".join([proof, *blocks]))  # noqa: B023
        assert Certificate.parse(f"{title}\nBase {base}\n{body}") == CHAIN
    assert "must be a prime below" in Certificate.parse("\n".join([title, proof, *blocks[:-1]])).check().condition
    assert not Certificate.parse(f"{MPU_TITLE}Proof for:\nN {N}\nType Small\nN {N}").verify()


def test_a_circular_proof_is_none():
    text = f"{MPU_TITLE}Proof for:\nN 25\nType ECPP\nN 25\nA 0\nB 1\nM 25\nQ 25\nX 0\nY 1"
    assert not Certificate.parse(text).verify()


def test_a_short_file_that_stands_for_a_huge_one_is_refused():
    blocks = "".join(f"Type BLS5\nN {n}\nQ[1] {n - 1}\nQ[2] {n - 2}\n----\n" for n in range(10**2000, 10**2000 + 50))
    steps = "".join(f"[{index}]\nS=1\nB=2\n" for index in range(1, 10**4))
    primo = f"[PRIMO - Primality Certificate]\nFormat=4\nTestCount=9999\n[Candidate]\nN=${'F' * 10**5}\n{steps}"
    for text in (f"{MPU_TITLE}Proof for:\nN {10**2000 + 49}\n{blocks}", primo):
        with pytest.raises(LimitError, match="times the size of its number"):
            Certificate.parse(text)


@pytest.mark.parametrize("prover", [ecpp, pocklington, morrison, kummer])
def test_the_table_of_formats_is_true(prover):
    certificate = prover(101 if prover is kummer else 2**64 + 13).certificate
    for kind in CERTIFICATE_FORMATS["prove"]:
        if kind in CERTIFICATE_FORMATS[prover.__name__]:
            assert Certificate.parse(getattr(certificate, f"to_{kind}")()).verify()
        else:
            with pytest.raises(CertificateError, match="JSON"):
                getattr(certificate, f"to_{kind}")()


@pytest.mark.parametrize(
    ("kind", "old", "new", "cause"),
    [
        ("ecpp pari", "(?s).*", "", "empty"),
        ("ecpp pari", "^", 'system("ls")', "no certificate"),
        ("ecpp pari", "]]]", "", "cut short"),
        ("ecpp pari", "^", "[" * 100_000, "cut short"),
        ("ecpp json", "^", '{"a":' * 100_000, "nested"),
        ("ecpp json", '"version": 1', '"version": 2', "version 2"),
        ("ecpp json", "elliptic", "hyperelliptic", "must be one of .*, not 'hyperelliptic'"),
        ("morrison", '"base": "[0-9]+"', '"base": null', '"base" must be a decimal integer'),
        ("kummer", r'"bases": \[[^]]*]', '"bases": "1"', "must be a list"),
        ("ecpp primo", "Format=4", "Format=3", "format 3"),
        ("ecpp primo", "Format=4", "Format=5", "format 5"),
        ("primo 3", "Type=1", "Type=0", "Type must be"),
        ("primo 3", "Type=1", "Type=2", "the keys must be S R Q"),
        ("primo 3", r"R\$=", "R$=1", "S times R must be N - 1"),
        ("primo 3", "Count=", "Count=1", "TestCount"),
        ("ecpp mpu", "MPU", "XYZ", "a format other than"),
        ("ecpp mpu", "Type ECPP", "Type BLS7", "no type of block"),
        ("ecpp mpu", "Proof for:", "Type Small", "'Proof for:' once"),
        ("ecpp mpu", "Proof for:", "", "line 5: a key and a number must follow"),
        ("ecpp mpu", "Version 1.0", "Base 8", "Base must be"),
        ("ecpp mpu", "\nX ", "\nY ", "'Y' is given twice"),
        ("ecpp mpu", "\nX ", "\nZ ", "line 7: the keys must be N A B M Q X Y"),
        ("ecpp mpu", "\nX ", "\nX 1", "must lie on the curve"),
        ("ecpp mpu", "\nQ ", "\nQ 1", "Q must be a positive divisor of M"),
        ("n - 1 mpu", r"Q\[1", "Q[9", "out of place"),
    ],
    ids=range(25),
)
def test_what_is_no_certificate(kind, old, new, cause):
    with pytest.raises(CertificateError, match=cause):
        Certificate.parse(re.sub(old, lambda _: new, sample_files()[kind], count=1))


def assert_harmless(text, pari):
    """A clear error, "invalid", or a true proof. What is read can be written, or gives a clear error again."""
    try:
        certificate = Certificate.parse(text)
        assert not certificate.verify() or pari.isprime(certificate.n)
    except (CertificateError, LimitError):
        return
    assert Certificate.parse(certificate.to_json()) == certificate
    for write in (certificate.to_pari, certificate.to_primo, certificate.to_mpu):
        try:
            again = Certificate.parse(write())
        except CertificateError:
            continue
        assert again.n == certificate.n


@settings(max_examples=150 * MULTIPLIER)
@given(st.sampled_from(KINDS), st.floats(0, 1), st.integers(0, 30), st.text('[]0-,=$\n"# {:٣', max_size=2))
def test_damaged_text(pari, kind, place, length, insert):
    start = int(place * len(text := sample_files()[kind]))
    assert_harmless(text[:start] + insert + text[start + length :], pari)


@pytest.mark.parametrize("kind", KINDS)
def test_changed_numbers_and_lines(kind, pari, rng):
    text = sample_files()[kind]
    numbers, lines = re.findall(r"\b[0-9A-F]*[0-9][0-9A-F]*\b", text), text.split("\n")
    for _ in range(40):
        old = rng.choice(numbers)
        new = rng.choice(["0", "1", "2", "3", "-1", "9", "561", f"-{old}", f"{old}1", old[:-1], rng.choice(numbers)])
        assert_harmless(re.sub(rf"\b{old}\b", new, text, count=rng.randint(0, 2)), pari)
    for _ in range(10):
        changed, (i, j) = list(lines), rng.choices(range(len(lines)), k=2)
        changed[i], changed[j] = rng.choice([(lines[j], lines[i]), ("", lines[j]), (lines[j], lines[j])])
        assert_harmless("\n".join(changed), pari)
