package io.dptheilsen.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dptheilsen.BadInputException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** The files that a path stands for: itself, what a glob matches, or all that a folder holds. */
final class Listing {
  /** What Hadoop, Spark and desktops leave in a folder. No note is needed for these. */
  private static final Pattern BOOKKEEPING =
      Pattern.compile(
          "_SUCCESS|_(committed|started)_.*|_(common_|spark_)?metadata|.*\\.crc|\\.DS_Store");

  /** These keep files that are no longer part of the table, so only their own reader will do. */
  private static final Map<String, String> TABLE_LOGS =
      Map.of("_delta_log", "delta", ".hoodie", "hudi");

  private static final Pattern GLOB_CHARACTER = Pattern.compile("[\\\\*?\\[\\]{}]");

  private final FileSystem fileSystem;
  private final List<String> roots = new ArrayList<>();
  private final List<SourceFile> files = new ArrayList<>();
  private final List<String> passedOver = new ArrayList<>();
  private @Nullable String tableFormat;
  private boolean nested;

  private Listing(FileSystem fileSystem) {
    this.fileSystem = fileSystem;
  }

  static Listing of(Storage storage, String location) {
    Listing listing;
    try {
      Path path = new Path(location);
      listing = new Listing(path.getFileSystem(storage.configuration()));
      listing.addAll(path, location);
    } catch (IOException | IllegalArgumentException failure) {
      throw new BadInputException(
          location + " cannot be opened (" + Storage.reason(failure) + "). Check the path.",
          failure);
    }
    if (listing.roots.isEmpty()) {
      throw new BadInputException(
          location + " does not exist. Check the path; a catalogue table needs --format table.");
    }
    if (listing.files.isEmpty() && listing.tableFormat == null) {
      throw new BadInputException(location + " is empty. Export the data again.");
    }
    return listing;
  }

  private void addAll(Path path, String location) throws IOException {
    FileStatus[] matches;
    try {
      // A name such as "data [final].csv" is a file before it is a glob.
      matches = new FileStatus[] {fileSystem.getFileStatus(path)};
    } catch (FileNotFoundException notLiteral) {
      matches = fileSystem.globStatus(path, match -> !isHidden(match.getName()));
    }
    for (FileStatus match : matches == null ? new FileStatus[0] : matches) {
      roots.add(GLOB_CHARACTER.matcher(match.getPath().toString()).replaceAll("\\\\$0"));
      boolean literal = match.getPath().equals(fileSystem.makeQualified(path));
      add(match, literal ? location : match.getPath().toUri().getPath(), Map.of(), 0);
    }
  }

  private void add(FileStatus entry, String name, Map<String, String> columns, int depth)
      throws IOException {
    if (!entry.isDirectory()) {
      if (entry.getLen() == 0) {
        passedOver.add(name);
      } else {
        files.add(new SourceFile(entry.getPath().toUri(), name, entry.getLen(), columns));
        nested |= depth > 1;
      }
      return;
    }
    FileStatus[] children = fileSystem.listStatus(entry.getPath());
    Arrays.sort(children);
    for (FileStatus child : children) {
      String own = child.getPath().getName();
      String childName = name + (name.endsWith("/") ? "" : "/") + own;
      if (TABLE_LOGS.containsKey(own)) {
        tableFormat = TABLE_LOGS.get(own);
      } else if (!isHidden(own)) {
        add(child, childName, child.isDirectory() ? with(columns, own) : columns, depth + 1);
      } else if (!BOOKKEEPING.matcher(own).matches()) {
        passedOver.add(childName);
      }
    }
  }

  private static boolean isHidden(String name) {
    return name.startsWith(".") || (name.startsWith("_") && !name.contains("="));
  }

  private static Map<String, String> with(Map<String, String> columns, String folder) {
    int equals = folder.indexOf('=');
    if (equals <= 0) {
      return columns;
    }
    String value = unescape(folder.substring(equals + 1));
    Map<String, String> more = new LinkedHashMap<>(columns);
    more.put(
        unescape(folder.substring(0, equals)),
        value.equals("__HIVE_DEFAULT_PARTITION__") ? "" : value);
    return more;
  }

  private static String unescape(String text) {
    String literal = text.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B");
    return URLDecoder.decode(literal, UTF_8);
  }

  /** Not empty, unless {@link #tableFormat} is present. */
  List<SourceFile> files() {
    return files;
  }

  /** The paths as Spark's readers take them, which is as globs. */
  List<String> roots() {
    return roots;
  }

  Optional<String> tableFormat() {
    return Optional.ofNullable(tableFormat);
  }

  /** Whether files lie in subfolders that Spark would not enter unasked. */
  boolean hasPlainSubfolders() {
    return nested && files.stream().allMatch(file -> file.folderColumns().isEmpty());
  }

  List<String> notes() {
    return passedOver.isEmpty()
        ? List.of()
        : List.of(
            Text.format(
                "Passed over %s, the first %s.",
                Text.count(passedOver.size(), "empty or hidden file"), passedOver.get(0)));
  }
}
