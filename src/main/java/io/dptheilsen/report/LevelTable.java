package io.dptheilsen.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The groups of one level that a page holds, each with the values of all its rows. */
final class LevelTable {
  private final Publication release;
  private final Publication.Level level;
  private final List<Quantity> quantities;
  private final int atColumn;

  /** Where each quantity's series start among a group's values, and where the last one ends. */
  private final int[] starts;

  private final Map<List<String>, double[]> groups = new LinkedHashMap<>();

  LevelTable(Publication release, Publication.Level level, List<Quantity> quantities) {
    this.release = release;
    this.level = level;
    this.quantities = quantities;
    atColumn = release.placeOf("at");
    starts = new int[quantities.size() + 1];
    for (int i = 0; i < quantities.size(); i++) {
      starts[i + 1] = starts[i] + quantities.get(i).columns().size();
    }
  }

  void add(List<?> row) {
    double[] values = groups.computeIfAbsent(release.keyOf(row), key -> blank());
    int outcome = release.outcomeOf(row);
    for (int i = 0; i < quantities.size(); i++) {
      Quantity quantity = quantities.get(i);
      Double at = quantity.at();
      if (quantity.outcome() == outcome
          && (at == null || atColumn < 0 || at == number(row, atColumn))) {
        int place = starts[i];
        for (int column : quantity.columns().values()) {
          values[place++] = number(row, column);
        }
      }
    }
  }

  private double[] blank() {
    double[] values = new double[starts[quantities.size()]];
    Arrays.fill(values, Double.NaN);
    return values;
  }

  private static double number(List<?> row, int column) {
    return row.get(column) instanceof Number number && Double.isFinite(number.doubleValue())
        ? number.doubleValue()
        : Double.NaN;
  }

  Publication.Level level() {
    return level;
  }

  List<List<String>> keys() {
    return new ArrayList<>(groups.keySet());
  }

  int size() {
    return groups.size();
  }

  /** Those of a quantity's series that have any value, in the order of the keys. NaN is none. */
  Map<String, double[]> seriesOf(int quantity) {
    Map<String, double[]> all = new LinkedHashMap<>();
    int next = starts[quantity];
    for (String name : quantities.get(quantity).columns().keySet()) {
      int place = next++;
      double[] series = groups.values().stream().mapToDouble(values -> values[place]).toArray();
      if (Arrays.stream(series).anyMatch(Double::isFinite)) {
        all.put(name, series);
      }
    }
    return all;
  }

  /** How many different values the groups have in these columns of the key, taken together. */
  long distinct(List<Integer> columns) {
    if (columns.containsAll(level.columns())) {
      return size();
    }
    return groups.keySet().stream()
        .map(key -> columns.stream().map(key::get).toList())
        .distinct()
        .count();
  }
}
