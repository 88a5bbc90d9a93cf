# shellcheck shell=bash
# Real certificates for tests, made by openssl in the scratch folder.

# Otherwise each call of openssl x509 parses all of the system's CA certificates, which no test uses.
export SSL_CERT_FILE=/dev/null

openssl genpkey -quiet -algorithm ec -pkeyopt ec_paramgen_curve:P-256 -out key.pem

# make_certificate FILE COMMON_NAME [SUBJECT_ALT_NAME] [DAYS]
make_certificate() {
    openssl req -x509 -key key.pem -out "$1" -subj "/CN=$2" -days "${4:-90}" ${3:+-addext "subjectAltName=$3"}
}

encoded() { openssl base64 -A -in "$1"; }

# secret NAME FILE
secret() { top="data: {tls.crt: $(encoded "$2"), tls.key: $(encoded key.pem)}" object v1 Secret "$1"; }
