package io.dptheilsen.release;

import static io.dptheilsen.release.Json.decimal;

import io.dptheilsen.release.storage.Software;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * What a release says about itself. It is made before the rows are read, and so cannot tell of
 * them.
 *
 * @param id random; it ties the release to its entry in the ledger
 * @param date a day and not a time, since the time that a job takes depends on the rows
 */
record Manifest(Design design, String id, LocalDate date) {
  private static final int VERSION = 1;
  private static final int ESTIMATES_VERSION = 1;

  String json() {
    Map<String, Object> estimates = new LinkedHashMap<>();
    estimates.put("version", ESTIMATES_VERSION);
    estimates.put("columns", design.columns());

    Map<String, Object> root = new LinkedHashMap<>();
    root.put("format", "dp-theilsen-manifest");
    root.put("version", VERSION);
    root.put("software", Software.nameAndVersion());
    root.put("release", id);
    root.put("date", date.toString());
    root.put("guarantee", Guarantee.of(design));
    root.put("eps", decimal(design.settings.eps));
    root.put("delta", decimal(design.settings.delta));
    root.put("protects", design.protects());
    root.put("eps_split", split());
    root.put("parameters", parameters());
    root.put("estimates", estimates);
    return Json.write(root);
  }

  /** The same facts as lines of text, for the report. */
  Map<String, String> summary() {
    Map<String, String> lines = new LinkedHashMap<>();
    lines.put("eps", text(decimal(design.settings.eps)));
    split().forEach((part, eps) -> lines.put("eps for the " + part, text(eps)));
    lines.put("delta", text(decimal(design.settings.delta)));
    parameters().forEach((name, value) -> lines.put(name, text(value)));
    lines.put("release", id);
    lines.put("date", date.toString());
    lines.put("software", Software.nameAndVersion());
    return lines;
  }

  private Map<String, BigDecimal> split() {
    Map<String, BigDecimal> split = new LinkedHashMap<>();
    design
        .split
        .parts()
        .forEach(
            (part, eps) ->
                split.put(part.name().toLowerCase(Locale.ROOT), eps.stripTrailingZeros()));
    return split;
  }

  private Map<String, Object> parameters() {
    Settings settings = design.settings;
    Map<String, Object> values = new LinkedHashMap<>();
    values.put("group", settings.groups);
    values.put("x", settings.x);
    values.put("y", settings.y);
    values.put("range", decimal(design.range.halfRange()));
    values.put("theta", decimal(design.range.widening()));
    if (settings.guesses != null) {
      values.put("guessed_n", settings.guesses.n());
      values.put("guessed_sigma_e", decimal(settings.guesses.sigmaE()));
      values.put("guessed_delta_x", decimal(settings.guesses.deltaX()));
    }
    int rounds = settings.pairs.rounds();
    values.put("pairs", rounds == 0 ? "all" : Integer.toString(rounds));
    values.put("public_x", design.protectsOnlyY());
    if (settings.alpha != null) {
      values.put("alpha", decimal(settings.alpha));
      values.put("method", design.method().toString());
    }
    if (settings.at != null) {
      values.put("at", decimal(settings.at.x0()));
      values.put(
          "y_range", List.of(decimal(settings.at.y().min()), decimal(settings.at.y().max())));
    }
    if (settings.selectsGroups()) {
      values.put("groups_from", "private selection");
      values.put("threshold", design.threshold);
    } else {
      values.put("groups_from", settings.keys == null ? "data" : "public list");
    }
    if (settings.minCount > 0) {
      values.put("min_count", settings.minCount);
    }
    if (settings.people != null) {
      values.put("id", settings.people.column());
      values.put("max_rows", settings.people.maxRows());
      values.put("max_groups", settings.people.maxGroups());
    }
    return values;
  }

  private static String text(Object value) {
    if (value instanceof List<?> list) {
      return String.join(", ", list.stream().map(Manifest::text).toList());
    }
    return value instanceof BigDecimal number ? Json.plain(number) : value.toString();
  }
}
