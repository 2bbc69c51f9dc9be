package io.dptheilsen.report;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The page that goes out with a release. It is given released values only, so it costs no privacy.
 *
 * @param guarantee plain sentences, each shown as a paragraph
 * @param parameters names and values, shown in the map's order
 * @param groups in the order of the table; a list with quick access by index
 */
public record ReleaseReport(
    List<String> guarantee,
    Map<String, String> parameters,
    List<String> keyColumns,
    double halfRange,
    List<Group> groups) {

  /** More groups than this would make a file that a browser is slow to open. */
  static final int MOST_LISTED = 200_000;

  /** An interval that covers this share of [-R, R] rules out next to nothing. */
  public static final double NEARLY_WHOLE = 0.9;

  /** One group's released values. A null is a NULL key, or a value that was not asked for. */
  public record Group(
      List<? extends @Nullable String> keys,
      double slope,
      @Nullable Double lower,
      @Nullable Double upper,
      @Nullable Double prediction,
      @Nullable Long noisyCount) {}

  /** Writes the whole page, which declares itself UTF-8, and leaves {@code out} open. */
  public void write(Writer out) throws IOException {
    String summary = counted(groups.size()) + (groups.size() == 1 ? " group" : " groups");
    if (!keyColumns.isEmpty()) {
      summary += " by " + String.join(", ", keyColumns);
    }
    Page.write(
        out,
        "release",
        Map.of(
            "summary", Page.element("p", summary),
            "warnings", Page.elements("aside", warnings()),
            "guarantee", Page.elements("p", guarantee),
            "parameters", Page.definitions(parameters)),
        this::writeData);
  }

  private List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    long uninformed = groups.stream().filter(this::spansTheRange).count();
    if (2 * uninformed > groups.size()) {
      warnings.add(
          "Most intervals are the whole range, or at least nine tenths of it: "
              + counted(uninformed)
              + " of "
              + counted(groups.size())
              + ". At this eps those groups are too small for a useful interval, so this release"
              + " cannot say how near their slopes are to the truth.");
    }
    if (groups.size() > MOST_LISTED) {
      warnings.add(
          "The figures, charts and table below cover "
              + counted(MOST_LISTED)
              + " groups, taken at even steps. The estimates file holds all "
              + counted(groups.size())
              + ".");
    }
    return warnings;
  }

  private boolean spansTheRange(Group group) {
    return group.lower() != null
        && group.upper() != null
        && group.upper() / 2 - group.lower() / 2 >= NEARLY_WHOLE * halfRange;
  }

  private void writeData(JsonGenerator json) throws IOException {
    json.writeNumberField("halfRange", halfRange);
    json.writeFieldName("keyColumns");
    Page.writeList(json, keyColumns);
    json.writeArrayFieldStart("groups");
    int listed = Math.min(groups.size(), MOST_LISTED);
    for (long i = 0; i < listed; i++) {
      Group group = groups.get((int) (i * groups.size() / listed));
      json.writeStartArray();
      Page.writeList(json, group.keys());
      json.writeNumber(group.slope());
      json.writeObject(group.lower());
      json.writeObject(group.upper());
      json.writeObject(group.prediction());
      json.writeObject(group.noisyCount());
      json.writeEndArray();
    }
    json.writeEndArray();
  }

  private static String counted(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }
}
