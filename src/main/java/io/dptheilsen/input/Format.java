package io.dptheilsen.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** The names of formats, and how a file shows which it is in. */
final class Format {
  static final String CSV = "csv";
  static final String JSON = "json";
  static final String PARQUET = "parquet";
  static final String TABLE = "table";

  /** Formats that are plain files. Any other name goes to Spark with the location as it is. */
  static final Set<String> OF_FILES = Set.of(CSV, JSON, PARQUET, "orc", "avro");

  private static final int SNIFFED_BYTES = 256;
  private static final Pattern JSON_NAME = Pattern.compile(".*\\.(jsonl?|ndjson)(\\.\\w+)?");
  private static final Pattern JSON_START = Pattern.compile("\\s*(\\[\\s*)?\\{\\s*\"");

  private Format() {}

  static String named(String name) {
    String lower = name.toLowerCase(Locale.ROOT);
    return switch (lower) {
      case "tsv" -> CSV;
      case "jsonl", "ndjson" -> JSON;
      default -> OF_FILES.contains(lower) || lower.equals(TABLE) ? lower : name;
    };
  }

  static String of(Storage storage, SourceFile file, InputSpec spec) throws IOException {
    String name = file.name().toLowerCase(Locale.ROOT);
    String magic;
    try (InputStream in = storage.open(file)) {
      magic = new String(in.readNBytes(4), ISO_8859_1);
    }
    if (magic.equals("PAR1") || name.endsWith(".parquet")) {
      return PARQUET;
    }
    if (magic.equals("Obj\1")) {
      return "avro";
    }
    if (magic.startsWith("ORC") && name.endsWith(".orc")) {
      return "orc";
    }
    return JSON_NAME.matcher(name).matches()
            || JSON_START.matcher(start(storage, file, spec)).lookingAt()
        ? JSON
        : CSV;
  }

  static boolean isJsonArray(Storage storage, SourceFile file, InputSpec spec) throws IOException {
    return start(storage, file, spec).stripLeading().startsWith("[");
  }

  private static String start(Storage storage, SourceFile file, InputSpec spec) throws IOException {
    byte[] head = TextFile.of(storage, file, spec.encoding()).head(storage, SNIFFED_BYTES);
    return new String(head, ISO_8859_1).substring(TextFile.markLength(head));
  }
}
