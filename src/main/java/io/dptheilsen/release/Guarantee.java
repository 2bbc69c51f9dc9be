package io.dptheilsen.release;

import static io.dptheilsen.release.Json.decimal;
import static io.dptheilsen.release.Json.plain;

import io.dptheilsen.estimator.IntervalMethod;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;

/** The guarantee of a design in plain sentences, for the console, the manifest and the report. */
final class Guarantee {
  private Guarantee() {}

  static List<String> of(Design design) {
    Settings settings = design.settings;
    List<String> sentences = new ArrayList<>();
    sentences.add(
        "This release is differentially private with eps = %s and delta = %s, for all its values together."
            .formatted(plain(decimal(settings.eps)), plain(decimal(settings.delta))));
    sentences.add(who(design));
    sentences.add(groups(design));
    if (settings.minCount > 0 && !settings.selectsGroups()) {
      sentences.add("Groups with a noisy count below " + settings.minCount + " have no estimates.");
    }
    sentences.add(
        "Every value is noisy. For a group with few rows or none, a slope is little more than a random number within the range.");
    if (settings.alpha != null) {
      BigDecimal level = BigDecimal.ONE.subtract(decimal(settings.alpha)).movePointRight(2);
      sentences.add(
          "Each interval holds its group's true slope with %s%% confidence, privacy noise included, if that slope is within the range and the rows scatter around its line independently and alike%s."
              .formatted(
                  plain(level),
                  design.method() == IntervalMethod.CALIBRATED
                      ? "; for this method that is shown by simulation, not proved"
                      : ""));
    }
    return List.copyOf(sentences);
  }

  private static String who(Design design) {
    Settings settings = design.settings;
    if (design.protectsOnlyY()) {
      return "It protects only the value of %s in any one row. Which rows there are, their groups, their values of %s and which values are missing are taken as public."
          .formatted(settings.y, settings.x);
    }
    PersonLimit people = settings.people;
    if (people == null) {
      return "It protects any one row: added, removed, or changed within its group. Moving a row to another group costs up to twice as much, and a person with several rows pays for each.";
    }
    return "It protects any one person, meaning all rows with one value of %s: added, removed, or changed within their groups. Moving a person to other groups costs up to twice as much. Rows with no id were left out, and the others were limited at random (groups per person: %s; rows per person in a group: %s)."
        .formatted(people.column(), people.maxGroups(), people.maxRows());
  }

  private static String groups(Design design) {
    if (design.settings.groups.isEmpty()) {
      return "All rows form one group.";
    }
    if (design.settings.keys != null) {
      return "The groups are those of a public list, whether or not they have rows.";
    }
    if (design.settings.selectsGroups()) {
      return "The groups were selected privately: only those with a noisy count of at least %s appear."
          .formatted(design.threshold);
    }
    return "The groups were taken from the data and are treated as public: that a group appears shows that it has a row, and this is not protected.";
  }
}
