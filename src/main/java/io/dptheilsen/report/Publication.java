package io.dptheilsen.report;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.dptheilsen.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** What a manifest of any version says of its release, and so how to read a row of estimates. */
public final class Publication {
  private static final int NEWEST_VERSION = 3;
  private static final JsonMapper JSON =
      JsonMapper.builder().enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS).build();

  private final JsonNode manifest;
  private final List<String> keyColumns;
  private final List<String> columns;
  private final List<Outcome> outcomes = new ArrayList<>();
  private final List<Level> levels = new ArrayList<>();
  private final int levelColumn;
  private final int outcomeColumn;

  /** One grouping of the rows, by the places of its columns in the key. */
  record Level(String name, List<Integer> columns) {}

  /** One outcome, with its own parameters laid over the release's. */
  record Outcome(String name, JsonNode parameters) {
    String label() {
      return parameters.path("label").asText(name);
    }

    boolean isMean() {
      return parameters.path("fit").asText().equals("mean");
    }

    /** Whether its values are shares, by public facts alone: means of something from 0 to 1. */
    boolean isShare() {
      return isMean() && numbers("y_range").equals(List.of(0.0, 1.0));
    }

    @Nullable String weight() {
      return parameters.path("weight").textValue();
    }

    List<Double> numbers(String parameter) {
      return listed(parameters.path(parameter)).stream().map(JsonNode::asDouble).toList();
    }
  }

  private Publication(JsonNode manifest) {
    this.manifest = manifest;
    JsonNode parameters = manifest.path("parameters");
    keyColumns = texts(parameters.path("group"));
    columns = texts(manifest.at("/estimates/columns"));
    List<String> names = texts(parameters.path("y"));
    for (int i = 0; i < names.size(); i++) {
      ObjectNode own = parameters.deepCopy();
      if (manifest.path("outcomes").path(i) instanceof ObjectNode settings) {
        own.setAll(settings);
      }
      outcomes.add(new Outcome(names.get(i), own));
    }
    for (JsonNode level : manifest.path("levels")) {
      List<Integer> places =
          texts(level.path("columns")).stream().map(keyColumns::indexOf).toList();
      levels.add(new Level(level.path("name").asText(), places));
    }
    if (levels.isEmpty()) {
      List<Integer> all = IntStream.range(0, keyColumns.size()).boxed().toList();
      levels.add(new Level(all.isEmpty() ? "overall" : String.join("+", keyColumns), all));
    }
    levelColumn = placeOf("level");
    outcomeColumn = placeOf("outcome");
  }

  /** Refuses what is not a manifest that this version knows. */
  public static Publication of(String manifest) {
    JsonNode root;
    try {
      root = JSON.readTree(manifest);
    } catch (JsonProcessingException e) {
      throw new BadInputException("manifest.json is not JSON. Copy the folder again.", e);
    }
    if (!root.path("format").asText().equals("dp-theilsen-manifest")) {
      throw new BadInputException("manifest.json is not the manifest of a dp-theilsen release.");
    }
    if (root.path("version").asInt() > NEWEST_VERSION) {
      throw new BadInputException(
          "manifest.json has version %s, and this dp-theilsen reads up to %s. Use a newer one."
              .formatted(root.path("version"), NEWEST_VERSION));
    }
    Publication publication = new Publication(root);
    if (!publication.isWhole()) {
      throw new BadInputException(
          "manifest.json lacks a part, or its parts do not fit together. Copy the folder again.");
    }
    return publication;
  }

  private boolean isWhole() {
    return !outcomes.isEmpty()
        && (manifest.path("eps").isNumber() || manifest.path("rho").isNumber())
        && placeOf("slope") >= 0
        && columns.subList(0, keyColumns.size()).equals(keyColumns)
        && (outcomes.size() == 1 || outcomeColumn >= 0)
        && (levels.size() == 1 || levelColumn >= 0)
        && levels.stream().noneMatch(level -> level.columns.contains(-1));
  }

  /** The columns of the estimates. */
  public List<String> columns() {
    return columns;
  }

  /** So many columns at the start hold text, and the others numbers. */
  public int textColumns() {
    return Math.max(keyColumns.size(), 1 + Math.max(levelColumn, outcomeColumn));
  }

  public boolean isParquet() {
    return manifest.at("/estimates/format").asText().equals("parquet");
  }

  public List<String> keyOf(List<?> row) {
    return List.of(row.subList(0, keyColumns.size()).toArray(new String[0]));
  }

  /** The place of a row's level, finest first; -1 if the manifest has no such level. */
  public int levelOf(List<?> row) {
    return levelColumn < 0 ? 0 : indexOf(row.get(levelColumn), levels, Level::name);
  }

  /** The place of a row's outcome; -1 if the manifest has no such outcome. */
  public int outcomeOf(List<?> row) {
    return outcomeColumn < 0 ? 0 : indexOf(row.get(outcomeColumn), outcomes, Outcome::name);
  }

  public int levelCount() {
    return levels.size();
  }

  /** Of a column of results, which may have the name of a key column; -1 if there is none. */
  int placeOf(String column) {
    int place = columns.lastIndexOf(column);
    return place < keyColumns.size() ? -1 : place;
  }

  List<String> keyColumns() {
    return keyColumns;
  }

  List<Outcome> outcomes() {
    return outcomes;
  }

  List<Level> levels() {
    return levels;
  }

  String x() {
    return manifest.at("/parameters/x").asText();
  }

  boolean isPooled() {
    return placeOf("pooled_slope") >= 0;
  }

  double poolAlpha() {
    return manifest.at("/parameters/pool_alpha").asDouble(0.05);
  }

  /** What pooling found of the slopes, or of the predictions at a point. It may be missing. */
  JsonNode poolingOf(Level level, Outcome outcome, @Nullable Double at) {
    for (JsonNode fit : manifest.path("pooling")) {
      if (fit.path("level").asText(level.name).equals(level.name)
          && fit.path("outcome").asText().equals(outcome.name)
          && fit.path("of").asText().equals(at == null ? "slope" : "prediction")
          && (at == null || fit.path("at").asDouble(at) == at)) {
        return fit;
      }
    }
    return JSON.missingNode();
  }

  JsonNode manifest() {
    return manifest;
  }

  static List<String> texts(JsonNode node) {
    return listed(node).stream().map(JsonNode::asText).toList();
  }

  /** A manifest writes a list of one as the value itself. */
  private static List<JsonNode> listed(JsonNode node) {
    return node.isValueNode()
        ? List.of(node)
        : StreamSupport.stream(node.spliterator(), false).toList();
  }

  private static <T> int indexOf(Object name, List<T> all, Function<T, String> nameOf) {
    for (int i = 0; i < all.size(); i++) {
      if (nameOf.apply(all.get(i)).equals(name)) {
        return i;
      }
    }
    return -1;
  }
}
