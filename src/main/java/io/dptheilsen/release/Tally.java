package io.dptheilsen.release;

import io.dptheilsen.input.LookAlikes;
import io.dptheilsen.input.Text;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.sql.Row;

/** Exact counts of rows and groups. They are not private, and reach no file. */
final class Tally {
  private final Map<Fate, Long> rows = new EnumMap<>(Fate.class);
  private final List<List<String>> keys = new ArrayList<>();
  private final boolean keysFromData;
  private long emptyGroups;

  Tally(Settings settings) {
    keysFromData = settings.keys == null;
    rows.put(Fate.USED, 0L);
    rows.put(Fate.UNUSABLE, 0L);
    if (settings.keys != null) {
      rows.put(Fate.UNLISTED, 0L);
    }
    if (settings.people != null) {
      rows.put(Fate.NO_ID, 0L);
      rows.put(Fate.OVER_LIMIT, 0L);
    }
  }

  /** The fates that a row can meet in this release. */
  Set<Fate> fates() {
    return rows.keySet();
  }

  void addRows(Row group) {
    rows.replaceAll((fate, sum) -> sum + group.<Long>getAs(fate.name()));
  }

  void addGroup(List<String> key, long usedRows) {
    keys.add(key);
    emptyGroups += usedRows == 0 ? 1 : 0;
  }

  List<String> notes(List<Estimate> released) {
    List<String> notes = new ArrayList<>();
    rows.forEach(
        (fate, count) -> {
          if (count > 0 || fate == Fate.USED) {
            notes.add(Text.count(count, "row") + " " + fate.description);
          }
        });
    if (emptyGroups > 0) {
      notes.add(
          Text.count(emptyGroups, "group") + " with no usable row, where a draw is pure noise");
    }
    long withheld = keys.size() - released.stream().filter(group -> !group.isSuppressed()).count();
    if (withheld > 0) {
      notes.add(Text.count(withheld, "group") + " withheld for a low noisy count");
    }
    if (keysFromData) {
      LookAlikes.note(keys).ifPresent(notes::add);
    }
    return notes;
  }
}
