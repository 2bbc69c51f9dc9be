package io.dptheilsen.input;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.dptheilsen.BadInputException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** JSON Lines: one object to a line, whose fields may be absent or in any order. */
record JsonLayout(Body body, Wanted wanted) implements Layout {
  // Python writes NaN and Infinity bare.
  private static final JsonFactory JSON =
      JsonFactory.builder().enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS).build();
  private static final int MOST_NAMES_KEPT = 10 * Wanted.MOST_LISTED;

  static JsonLayout of(Storage storage, TextFile file, Wanted wanted) throws IOException {
    int start = TextFile.markLength(file.head(storage, 3));
    return new JsonLayout(new Body(file, Dialect.WHOLE_LINES, start, 0), wanted);
  }

  @Override
  public Picker picker(CellDecoder decoder, Set<String> met) {
    return new Picker() {
      private List<String> lastNames = List.of();
      private int[] places = wanted.places(lastNames, "");

      @Override
      public @Nullable Object[] pick(RawRow row) {
        List<String> names = new ArrayList<>();
        List<Object> values = new ArrayList<>();
        readFields(row.cell(0, decoder), row.line(), names, values);
        body.file().source().folderColumns().forEach((n, v) -> addIfAbsent(n, v, names, values));
        if (!names.equals(lastNames)) {
          lastNames = names;
          places = locate(names, row.line(), met);
        }
        @Nullable Object[] cells = new Object[places.length];
        for (int i = 0; i < cells.length; i++) {
          cells[i] = places[i] == Wanted.ABSENT ? null : values.get(places[i]);
          if (cells[i] instanceof JsonToken) {
            throw new Fault(
                row.line(), "%s holds a list or an object. Flatten it first.", wanted.quoted(i));
          }
        }
        return cells;
      }
    };
  }

  private static void addIfAbsent(
      String name, String value, List<String> names, List<Object> values) {
    if (!names.contains(name)) {
      names.add(name);
      values.add(value);
    }
  }

  private int[] locate(List<String> names, long line, Set<String> met) {
    names.stream().limit(Math.max(0, MOST_NAMES_KEPT - met.size())).forEach(met::add);
    try {
      return wanted.places(names, "in this object");
    } catch (BadInputException twice) {
      throw new Fault(line, "%s", Storage.reason(twice));
    }
  }

  /** A nested value is stood in for by its opening token. */
  private static void readFields(String text, long line, List<String> names, List<Object> values) {
    try (JsonParser parser = JSON.createParser(text)) {
      if (parser.nextToken() != JsonToken.START_OBJECT) {
        throw notAnObject(text, line);
      }
      while (parser.nextToken() == JsonToken.FIELD_NAME) {
        names.add(parser.currentName());
        JsonToken token = parser.nextToken();
        if (token.isStructStart()) {
          values.add(token);
          parser.skipChildren();
        } else if (token.isNumeric()) {
          values.add(new JsonNumber(parser.getText()));
        } else {
          values.add(token == JsonToken.VALUE_NULL ? "" : parser.getText());
        }
      }
      if (parser.nextToken() != null) {
        throw notAnObject(text, line);
      }
    } catch (IOException malformed) {
      throw notAnObject(text, line);
    }
  }

  private static Fault notAnObject(String text, long line) {
    return new Fault(
        line,
        "%s is not one whole JSON object, so the file may be cut short. Write one object to a"
            + " line, or all of them in one array.",
        Text.quote(text));
  }

  @Override
  public boolean endsInWantedCell() {
    return false;
  }

  @Override
  public List<String> notes() {
    return List.of();
  }
}
