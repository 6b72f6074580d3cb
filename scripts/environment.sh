# shellcheck shell=bash
# Shared by ./likewise and ./test. Everything here writes to stderr, so that stdout stays the command's own.

root=$(cd -P "${BASH_SOURCE[0]%/*}/.." && pwd)
export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1

# Installs those of the Debian packages named that are missing. Fails where it cannot. Only a person is asked for a password.
install_packages() {
  local package missing=() as_root=()
  command -v apt-get >/dev/null || return 1
  for package; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  if ((EUID != 0)); then
    as_root=(sudo -n)
    sudo -n true 2>/dev/null || { [[ -t 0 && -t 2 ]] && sudo -v -p "Password for sudo, to install ${missing[*]}: " 2>/dev/null; } ||
      { echo "Please run: sudo apt-get install ${missing[*]}" >&2; return 1; }
  fi
  echo "Installing ${missing[*]}" >&2
  "${as_root[@]}" apt-get update -qq >&2 </dev/null
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null </dev/null
}

# Prints the package names in the lists given.
packages_in() {
  sed -e 's/#.*//' "$@" | xargs
}

# The build fetches the face models with npm. It is not in scripts/packages, as Debian's would displace a Node.js that has its own.
install_npm() {
  command -v npm >/dev/null || install_packages npm
}

require_sdk() {
  (cd "$root" && dotnet --version >/dev/null 2>&1) && return
  install_packages dotnet-sdk-10.0 2>/dev/null && return
  echo "Likewise needs the .NET 10 SDK: https://dotnet.microsoft.com/download" >&2
  exit 1
}
