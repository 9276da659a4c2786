#!/usr/bin/env bash
# Checks that the library still has every public item of the last release, as rustdoc prints it.
# At a release, `--record` writes the list anew. An item whose line changes harmlessly is edited there by hand.
set -euo pipefail
cd "$(dirname "$0")/.."
export LC_ALL=C
recorded=fixtures/public-api.txt
docs=${CARGO_TARGET_DIR:-target}/doc/simterra

# One line for each item, field, variant, method and implemented trait, after the name of its page.
public_items() (
  cd "$docs"
  find . -name '*.*.html' -print0 | xargs -0 perl -0777 -ne '
    (my $page = $ARGV) =~ s{^\./|\.html$}{}g;
    s{id="blanket-implementations".*}{}s;
    while (m{<pre class="rust item-decl">(.*?)</pre>|<h[34] class="code-header">(.*?)</h[34]>|id="structfield\.[^>]*>.*?<code>(.*?)</code>}gs) {
      my $item = $+;
      $item =~ s{<summary.*?</summary>|<[^>]*>}{}gs;
      $item =~ s{\s+}{ }g;
      $item =~ s{&lt;}{<}g; $item =~ s{&gt;}{>}g; $item =~ s{&amp;}{&}g;
      # What may grow is listed by its parts alone. These traits are unstable, so nobody can rely on them.
      $item =~ s{ ?\{.*}{} if $item =~ m{non_exhaustive|private fields \*/ \}};
      print "$page: $item\n" unless $item =~ /\b(Freeze|UnsafeUnpin|StructuralPartialEq)\b/ or $item =~ /^fn / && $page !~ /trait\./;
    }' | sort -u
)

rm -rf "$docs"
RUSTDOCFLAGS="-D warnings" cargo doc --locked --no-deps --lib
if [ "${1:-}" = --record ]; then
  public_items > $recorded
elif missing=$(public_items | comm -13 - $recorded) && [ -z "$missing" ]; then
  echo "All $(wc -l < $recorded) public items of the last release are there"
else
  printf 'Programs that use these would break:\n%s\n' "$missing" >&2
  exit 1
fi
