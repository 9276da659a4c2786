# Sourced by the other scripts.

# Installs those of the named Debian packages that are missing.
need_packages() {
  local package missing=() as_root=()
  for package in "$@"; do
    dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  [ "$(id -u)" = 0 ] || as_root=(sudo)
  echo "Installing ${missing[*]}" >&2
  "${as_root[@]}" apt-get update -qq >&2
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

# Chromium, and the npm packages that check and drive the studio's page. They need Node 20.19 or later.
need_browser_tools() {
  command -v chromium-headless-shell >/dev/null || command -v chromium >/dev/null ||
    need_packages chromium-headless-shell fonts-liberation
  command -v npm >/dev/null || need_packages nodejs npm
  npm ci --prefix scripts/studio --no-audit --no-fund --loglevel=error >&2
}
