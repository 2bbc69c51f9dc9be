package io.dptheilsen.release;

import static io.dptheilsen.release.Json.decimal;
import static io.dptheilsen.release.Json.plain;
import static java.math.BigDecimal.ZERO;

import io.dptheilsen.BadInputException;
import io.dptheilsen.release.storage.Location;
import io.dptheilsen.release.storage.Software;
import io.dptheilsen.release.storage.Staging;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A folder of numbered entries, one for each release of a data set.
 *
 * <p>There is no lock. A job reads entries 1 to n, checks the budget, and moves a finished file to
 * the name n + 1. Only one job can win that name; the others read again. So each entry was checked
 * against all before it, and a job that dies holds nothing.
 */
final class Ledger {
  private final Location folder;
  private final Manifest manifest;
  private final Settings settings;

  /** The ledger as it concerns the release with this manifest. */
  Ledger(Location folder, Manifest manifest) {
    this.folder = folder;
    this.manifest = manifest;
    this.settings = manifest.design().settings;
  }

  Location folder() {
    return folder;
  }

  /** Refuses a release that does not fit now, and returns warnings. */
  List<String> check() throws IOException {
    List<LedgerEntry> entries = entries();
    LedgerEntry next = next(entries);
    List<String> warnings = new ArrayList<>();
    if (entries.isEmpty()) {
      warnings.add("There is no ledger in " + folder + " yet. This release starts one.");
    }
    if (!folder.movesAtomically()) {
      warnings.add(
          "The file system of %s is not known to keep two writers apart. Run one release at a time on this ledger, or a charge may be lost."
              .formatted(folder));
    }
    if (entries.stream().anyMatch(entry -> !entry.protects().equals(next.protects()))) {
      warnings.add(
          "The releases in this ledger protect different things (a person, a row, or only y). Their sum holds only for what all of them protect.");
    }
    return warnings;
  }

  /** Refuses a ledger that cannot be written, and leaves no trace in one that can. */
  void checkWritable() throws IOException {
    Staging.beside(folder.exists() ? file(1) : folder).close();
  }

  /** Records the release, or refuses it. Returns a sentence on what is spent. */
  String charge() throws IOException {
    while (true) {
      List<LedgerEntry> entries = entries();
      LedgerEntry entry = next(entries);
      try (Staging staging = Staging.beside(file(entries.size() + 1))) {
        Location draft = staging.child("entry");
        draft.write(Json.write(entry));
        if (staging.claim(draft)) {
          return "the ledger has spent eps %s of %s, and delta %s"
              .formatted(
                  plain(entry.epsSpent()), plain(entry.epsBudget()), plain(entry.deltaSpent()));
        }
      }
    }
  }

  private LedgerEntry next(List<LedgerEntry> entries) {
    LedgerEntry last = entries.isEmpty() ? null : entries.get(entries.size() - 1);
    BigDecimal epsBudget = decimal(settings.budget);
    BigDecimal deltaBudget = settings.deltaBudget == null ? null : decimal(settings.deltaBudget);
    boolean changed = false;
    if (last != null) {
      deltaBudget = deltaBudget == null ? last.deltaBudget() : deltaBudget;
      changed = changes("--budget", last.epsBudget(), epsBudget);
      changed |= changes("--delta-budget", last.deltaBudget(), deltaBudget);
    }
    BigDecimal eps = decimal(settings.eps);
    BigDecimal delta = decimal(settings.delta);
    return new LedgerEntry(
        LedgerEntry.FORMAT,
        LedgerEntry.VERSION,
        Software.nameAndVersion(),
        manifest.id(),
        manifest.date().toString(),
        settings.y + " on " + settings.x + " by " + String.join(", ", settings.groups),
        manifest.design().protects(),
        eps,
        delta,
        spend("eps", last == null ? ZERO : last.epsSpent(), eps, epsBudget),
        spend("delta", last == null ? ZERO : last.deltaSpent(), delta, deltaBudget),
        epsBudget,
        deltaBudget,
        changed);
  }

  private boolean changes(String flag, @Nullable BigDecimal recorded, @Nullable BigDecimal given) {
    if (recorded == null || given == null || recorded.compareTo(given) == 0) {
      return false;
    }
    if (!settings.newBudget) {
      throw new BadInputException(
          "The ledger %s was kept with %s %s, not %s. Give that, or record a change with --new-budget."
              .formatted(folder, flag, plain(recorded), plain(given)));
    }
    return true;
  }

  private BigDecimal spend(
      String name, BigDecimal spent, BigDecimal cost, @Nullable BigDecimal budget) {
    if (budget != null && spent.add(cost).compareTo(budget) > 0) {
      throw new BadInputException(
          "This release costs %s %s, but only %s of the budget of %s is left in the ledger %s. Nothing was released or charged."
              .formatted(
                  name,
                  plain(cost),
                  plain(budget.subtract(spent).max(ZERO)),
                  plain(budget),
                  folder));
    }
    return spent.add(cost).stripTrailingZeros();
  }

  /** Opens entries by number, because a listing made while a rival writes may have gaps. */
  private List<LedgerEntry> entries() throws IOException {
    List<LedgerEntry> entries = new ArrayList<>();
    BigDecimal eps = ZERO;
    BigDecimal delta = ZERO;
    for (int number = 1, last = lastNumber(); number <= last; number++) {
      Location file = file(number);
      if (!file.isFile()) {
        throw LedgerEntry.damaged(file, "is missing");
      }
      LedgerEntry entry = LedgerEntry.read(file);
      eps = eps.add(entry.eps());
      delta = delta.add(entry.delta());
      if (eps.compareTo(entry.epsSpent()) != 0 || delta.compareTo(entry.deltaSpent()) != 0) {
        throw LedgerEntry.damaged(file, "does not add up with the entries before it");
      }
      entries.add(entry);
    }
    return entries;
  }

  private int lastNumber() throws IOException {
    if (folder.isFile()) {
      throw new BadInputException(folder + " is a file. --ledger names a folder.");
    }
    int last = 0;
    for (String name : folder.list()) {
      if (name.matches("[0-9]{6,9}\\.json")) {
        last = Math.max(last, Integer.parseInt(name.substring(0, name.indexOf('.'))));
      } else if (!name.startsWith(".")) {
        throw new BadInputException(
            "%s holds %s, which is not a ledger entry. Give the ledger a folder of its own."
                .formatted(folder, name));
      }
    }
    return last;
  }

  private Location file(int number) {
    return folder.child(String.format(Locale.ROOT, "%06d.json", number));
  }
}
