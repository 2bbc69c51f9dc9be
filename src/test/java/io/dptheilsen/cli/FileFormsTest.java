package io.dptheilsen.cli;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.dptheilsen.LocalSpark;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One synthetic table, saved in each form, gives {@code exact} the clean file's result. */
class FileFormsTest {
  record Person(String tract, String town, double age, double income) {}

  private static final List<Person> PEOPLE =
      List.of(
          new Person("01001020100", "Zürich", 20.5, 1000.25),
          new Person("NA", "São Paulo", 30, 100000),
          new Person("01001020100", "Zürich", 22.5, 1200.25),
          new Person("NA", "São Paulo", 40, 1234567.5),
          new Person("NA", "São Paulo", 50, -2500),
          new Person("01001020100", "Zürich", 30.5, 4000.25));

  // The slopes are 100, 300 and 350; and -123706.75, -5125 and 113456.75.
  private static final String RESULT =
      "tract,town,n,slope\n01001020100,Zürich,3,300.0\nNA,São Paulo,3,-5125.0\n";

  private static final String HEADER = "tract,town,age,income\n";
  private static final String CLEAN = HEADER + rows("%s,%s,%s,%s\n");
  private static final String JSON =
      rows("{\"tract\":\"%s\",\"town\":\"%s\",\"age\":%s,\"income\":%s}\n");

  @TempDir Path folder;

  record Form(String name, Function<String, byte[]> encoder, String text, List<String> flags) {
    @Override
    public String toString() {
      return name;
    }
  }

  private static Form form(String name, String text, String... flags) {
    return encoded(name, UTF_8, text, flags);
  }

  private static Form encoded(String name, Charset charset, String text, String... flags) {
    return new Form(name, t -> t.getBytes(charset), text, List.of(flags));
  }

  private static Form packed(String packer, String text) {
    return new Form(packer + " of " + text.charAt(0), t -> pack(packer, t), text, List.of());
  }

  private static String rows(String template) {
    return rows(Locale.ROOT, template);
  }

  private static String rows(Locale locale, String template) {
    return PEOPLE.stream()
        .map(p -> String.format(locale, template, p.tract, p.town, p.age, p.income))
        .collect(joining());
  }

  static Stream<Form> forms() {
    String semicolons = HEADER.replace(',', ';');
    String tabs = CLEAN.replace(',', '\t');
    return Stream.of(
        form("clean", CLEAN),
        form("byte-order mark", "\ufeff" + CLEAN),
        encoded("UTF-16LE with tabs", UTF_16LE, "\ufeff" + tabs),
        encoded("UTF-16BE", UTF_16BE, "\ufeff" + CLEAN),
        encoded("UTF-16 without a mark", UTF_16LE, CLEAN),
        encoded("Windows-1252", Charset.forName("windows-1252"), CLEAN),
        encoded("a named code page", Charset.forName("IBM850"), CLEAN, "--encoding", "cp850"),
        form("decomposed accents", Normalizer.normalize(CLEAN, Normalizer.Form.NFD)),
        form("CRLF", CLEAN.replace("\n", "\r\n")),
        form("bare CR", CLEAN.replace('\n', '\r')),
        form("mixed line ends, none last", CLEAN.replace("25\n", "25\r").strip()),
        form("semicolons after a sep line", "sep=;\n" + CLEAN.replace(',', ';')),
        form("tabs", tabs),
        form("pipes", CLEAN.replace(',', '|')),
        form("a named delimiter", CLEAN.replace(',', ':'), "--delimiter", ":"),
        form("decimal commas", semicolons + rows(Locale.GERMANY, "%s;%s;%.1f;%.2f\n")),
        form("quoted decimal commas", HEADER + rows(Locale.GERMANY, "%s,%s,\"%.1f\",\"%.2f\"\n")),
        form("exponents", HEADER + rows("%s,%s,%.2E,%.7E\n")),
        form("thousands commas", HEADER + rows("%s,%s,%s,\"%,.2f\"\n")),
        form("thousands points", semicolons + rows(Locale.GERMANY, "%s;%s;%.1f;%,.2f\n")),
        form("thousands spaces", semicolons + rows(Locale.FRANCE, "%s;%s;%.1f;%,.2f\n")),
        form("all quoted", CLEAN.replaceAll("[^,\n]+", "\"$0\"")),
        form(
            "line breaks in quotes",
            "\"a\nnote\"," + HEADER + rows("\"x,\"\"y\"\"\r\n1,2,3,4,5\n\",%s,%s,%s,%s\n")),
        form(
            "backslash escapes",
            "note," + HEADER + rows("\"a \\\"b\\\", c\",%s,%s,%s,%s\n"),
            "--option",
            "escape=\\"),
        form("plain quotes", "note," + HEADER + rows("\"a,%s,%s,%s,%s\n"), "--option", "quote="),
        form("spaces", " tract , town ,age , income \n" + rows(" %s\u00a0, \"%s\" ,\t%s , %s \n")),
        form("header in capitals", "TRACT,Town,AGE,Income\n" + rows("%s,%s,%s,%s\n")),
        form("title lines", "\"Income; by age\nExported,2024-01-31\n\n" + CLEAN),
        form("a named header line", CLEAN + CLEAN, "--header-line", "8"),
        form("empty rows", "\n" + HEADER + rows("%s,%s,%s,%s\n\n,,,\n  \n")),
        form("empty columns", ",tract,,town,age,income,,\n" + rows(",%s,,%s,%s,%s,,\n")),
        form("a delimiter after each row only", HEADER + rows("%s,%s,%s,%s,\n")),
        form("a footer", CLEAN + "Total,,193,7\n\nSource: synthetic\n", "--footer-rows", "2"),
        form("missing values", CLEAN + "NA,São Paulo,n/a,1\nNA,São Paulo,1,\nNA,São Paulo,1,NaN\n"),
        form(
            "own missing markers",
            CLEAN + "NA,São Paulo,N,1\nNA,São Paulo,1,-999.0\n",
            "--missing",
            "N",
            "--missing",
            "-999"),
        packed("gz", CLEAN),
        packed("bzip2", tabs),
        packed("zstd", CLEAN),
        form("JSON Lines", JSON),
        packed("gz", JSON),
        encoded("JSON Lines in UTF-16", UTF_16LE, "\ufeff" + JSON.replace("\"age", "\"Age")));
  }

  @ParameterizedTest
  @MethodSource("forms")
  void readsAFile(Form form) throws IOException {
    Path file = Files.write(folder.resolve("people [final] é.txt"), form.encoder.apply(form.text));
    assertCleanResult(file, form.flags.toArray());
  }

  @Test
  void readsAFolderWhoseFilesDifferInFormAndColumnOrder() throws IOException {
    List<String> reversed = rows("%4$s;%3$s;%2$s;%1$s\r\n").lines().toList();
    Files.writeString(folder.resolve("a.csv"), CLEAN.lines().limit(3).collect(joining("\n")));
    Files.write(
        Files.createDirectory(folder.resolve("later")).resolve("b.csv.gz"),
        pack("gz", "income;age;town;tract\n" + String.join("\n", reversed.subList(2, 6))));
    Files.writeString(folder.resolve("_old.csv"), CLEAN);
    Files.createFile(folder.resolve("_SUCCESS"));

    assertThat(assertCleanResult(folder).err()).contains("2 files", "_old.csv");
  }

  @Test
  void readsAJsonArray() throws IOException {
    String array = "[\n" + JSON.strip().replace("\n", ",\n") + "\n]";
    assertCleanResult(Files.writeString(folder.resolve("people.json"), array));
  }

  @Test
  void readsAGlob() throws IOException {
    Files.writeString(folder.resolve("a.csv"), CLEAN);
    Files.writeString(folder.resolve("README.md"), "Synthetic people");
    assertCleanResult(folder + "/*.csv");
  }

  @ParameterizedTest
  @ValueSource(strings = {"parquet", "csv", "json", "orc"})
  void readsAFolderThatSparkPartitionedByAKey(String format) {
    String path = folder.resolve("people [1]").toString();
    people(LocalSpark.newSession())
        .write()
        .partitionBy("tract")
        .option("header", true)
        .format(format)
        .save(path);
    assertCleanResult(path);
  }

  @Test
  void readsACatalogueTableAndAnotherSourceByItsName() {
    SparkSession spark = LocalSpark.newSession();
    people(spark).write().option("path", folder.resolve("t").toString()).saveAsTable("file_forms");
    try {
      assertCleanResult("file_forms", "--format", "table");
      assertCleanResult(folder.resolve("t"), "--format", "org.apache.spark.sql.parquet");
    } finally {
      spark.sql("DROP TABLE file_forms");
    }
  }

  private static Dataset<Row> people(SparkSession spark) {
    String values = rows("('%s', ' %s', %sF, %s),").replaceFirst(",$", "");
    return spark.sql("SELECT * FROM VALUES " + values + " AS t(tract, town, age, Income)");
  }

  private static Run assertCleanResult(Object input, Object... flags) {
    List<Object> call = new ArrayList<>(List.of("exact", "--input", input));
    call.addAll(List.of("--group", "tract,town", "--x", "age", "--y", "income"));
    call.addAll(List.of(flags));
    Run run = Run.of(call.toArray());
    assertThat(run.out()).as(run.err()).isEqualTo(RESULT);
    assertThat(run.status()).isZero();
    return run;
  }

  private static byte[] pack(String packer, String text) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    // In two members, as a concatenation of packed files is.
    for (String half : List.of(text.substring(0, 40), text.substring(40))) {
      try (OutputStream out =
          new CompressorStreamFactory().createCompressorOutputStream(packer, bytes)) {
        out.write(half.getBytes(UTF_8));
      } catch (Exception failure) {
        throw new AssertionError(failure);
      }
    }
    return bytes.toByteArray();
  }
}
