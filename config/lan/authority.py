"""The installation's own certificate authority.

Its certificate limits it to private addresses, so a tablet that trusts it, and a thief who takes
the laptop, gain no power over any site on the internet.
"""

import secrets
from collections.abc import Sequence
from datetime import UTC, datetime, timedelta
from ipaddress import ip_address
from pathlib import Path
from tempfile import NamedTemporaryFile

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.x509.oid import ExtendedKeyUsageOID, NameOID

from config.durability import sync_to_disk
from config.lan.addresses import LOCAL_NETWORKS

# A year back for tablets whose clock is wrong; together under the 825 days that iPadOS allows.
BACKDATED = timedelta(days=365)
SERVER_LIFE = timedelta(days=400)
AUTHORITY_LIFE = timedelta(days=3650)
PEM = serialization.Encoding.PEM
_USAGES = (
    *("digital_signature", "content_commitment", "key_encipherment", "data_encipherment"),
    *("key_agreement", "key_cert_sign", "crl_sign", "encipher_only", "decipher_only"),
)


class Authority:
    def __init__(self, data_dir: Path) -> None:
        folder = data_dir / "local-network"
        # The key and the certificate in one file, so that neither can exist without the other.
        self.path = folder / "authority.pem"
        self.server_certificate_path = folder / "server.crt"
        self.server_key_path = folder / "server.key"

    @property
    def certificate(self) -> x509.Certificate:
        return x509.load_pem_x509_certificate(self.path.read_bytes())

    @property
    def name(self) -> str:
        return str(self.certificate.subject.get_attributes_for_oid(NameOID.COMMON_NAME)[0].value)

    @property
    def fingerprint(self) -> str:
        return self.certificate.fingerprint(hashes.SHA256()).hex(" ").upper()

    def last_addresses(self) -> list[str]:
        """Those that the server last had a certificate for."""
        try:
            issued = x509.load_pem_x509_certificate(self.server_certificate_path.read_bytes())
        except (OSError, ValueError):
            return []
        names = issued.extensions.get_extension_for_class(x509.SubjectAlternativeName).value
        return [str(address) for address in names.get_values_for_type(x509.IPAddress)]

    def issue(self, addresses: Sequence[str]) -> None:
        """Write the server's key and certificate, founding the authority on first use."""
        if not self.path.exists():
            self._found()
        signer = serialization.load_pem_private_key(self.path.read_bytes(), None)
        if not isinstance(signer, ec.EllipticCurvePrivateKey):
            raise ValueError("it does not hold a key that quaketag made")
        key = ec.generate_private_key(ec.SECP256R1())
        names = [x509.DNSName("localhost"), *(x509.IPAddress(ip_address(a)) for a in addresses)]
        issuer = x509.AuthorityKeyIdentifier.from_issuer_public_key(signer.public_key())
        certificate = (
            _draft(_name("quaketag server"), self.certificate.subject, key, SERVER_LIFE)
            .add_extension(x509.BasicConstraints(ca=False, path_length=None), critical=True)
            .add_extension(_usage("digital_signature"), critical=True)
            .add_extension(x509.SubjectAlternativeName(names), critical=False)
            .add_extension(issuer, critical=False)
            .sign(signer, hashes.SHA256())
        )
        _write(self.server_key_path, _pem(key))
        _write(self.server_certificate_path, certificate.public_bytes(PEM))

    def _found(self) -> None:
        key = ec.generate_private_key(ec.SECP256R1())
        name = _name(f"quaketag local network {secrets.token_hex(3)}")
        permitted = [x509.DNSName("localhost"), *map(x509.IPAddress, LOCAL_NETWORKS)]
        certificate = (
            _draft(name, name, key, AUTHORITY_LIFE)
            .add_extension(x509.BasicConstraints(ca=True, path_length=0), critical=True)
            .add_extension(_usage("key_cert_sign", "crl_sign"), critical=True)
            .add_extension(x509.NameConstraints(permitted, None), critical=True)
            .sign(key, hashes.SHA256())
        )
        _write(self.path, _pem(key) + certificate.public_bytes(PEM))


def _name(text: str) -> x509.Name:
    return x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, text)])


def _usage(*allowed: str) -> x509.KeyUsage:
    return x509.KeyUsage(**{usage: usage in allowed for usage in _USAGES})


def _draft(
    subject: x509.Name, issuer: x509.Name, key: ec.EllipticCurvePrivateKey, life: timedelta
) -> x509.CertificateBuilder:
    now = datetime.now(UTC)
    return (
        x509.CertificateBuilder()
        .subject_name(subject)
        .issuer_name(issuer)
        .public_key(key.public_key())
        .serial_number(x509.random_serial_number())
        .not_valid_before(now - BACKDATED)
        .not_valid_after(now + life)
        .add_extension(x509.SubjectKeyIdentifier.from_public_key(key.public_key()), critical=False)
        .add_extension(x509.ExtendedKeyUsage([ExtendedKeyUsageOID.SERVER_AUTH]), critical=False)
    )


def _pem(key: ec.EllipticCurvePrivateKey) -> bytes:
    return key.private_bytes(PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())


def _write(path: Path, content: bytes) -> None:
    """Whole or not at all, and for this user's eyes only."""
    path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    with NamedTemporaryFile(dir=path.parent, delete=False) as draft:
        draft.write(content)
        draft.flush()
        sync_to_disk(draft.fileno())
    Path(draft.name).replace(path)
