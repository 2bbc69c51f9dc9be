package io.dptheilsen.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dptheilsen.BadInputException;
import io.dptheilsen.release.storage.Location;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class LedgerTest {
  private static final Path FIXTURE = Path.of("src/test/resources/formats/ledger-v1");
  private static final Configuration HADOOP = new Configuration();

  static {
    FaultyFileSystem.install(HADOOP);
  }

  @TempDir Path folder;

  static Ledger ledger(String folder, double eps, double budget, Consumer<Settings> change) {
    Design design =
        Sample.design(
            eps,
            settings -> {
              settings.ledger = folder;
              settings.budget = budget;
              change.accept(settings);
            });
    return new Ledger(Location.of(HADOOP, folder), Sample.manifest(design));
  }

  private String charge(double eps, double budget, Consumer<Settings> change) throws IOException {
    return ledger(folder.toString(), eps, budget, change).charge();
  }

  private String charge(double eps, double budget) throws IOException {
    return charge(eps, budget, settings -> {});
  }

  @Test
  void addsDecimalsExactly() throws IOException {
    charge(0.1, 0.3);
    charge(0.1, 0.3);
    assertThat(charge(0.1, 0.3)).contains("eps 0.3 of 0.3");
    assertThatThrownBy(() -> charge(1e-30, 0.3))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("only 0 of the budget of 0.3");
    assertThat(Sample.names(folder)).containsExactly("000001.json", "000002.json", "000003.json");
  }

  @Test
  void recordsDeltaAndKeepsItsBudgetForLaterReleases() throws IOException {
    Consumer<Settings> selecting = settings -> settings.delta = 1e-6;
    charge(1, 9, selecting.andThen(settings -> settings.deltaBudget = 2e-6));
    charge(1, 9);
    assertThat(charge(1, 9, selecting)).endsWith("delta 0.000002");
    assertThatThrownBy(() -> charge(1, 9, selecting)).hasMessageContaining("costs delta 0.000001");
    assertThatThrownBy(() -> charge(1, 9, settings -> settings.deltaBudget = 0.1))
        .hasMessageContainingAll("--delta-budget 0.000002", "--new-budget");
  }

  @Test
  void changesTheBudgetOnlyWhenAskedAndRecordsIt() throws IOException {
    charge(1, 1);
    assertThatThrownBy(() -> charge(1, 5)).hasMessageContainingAll("--budget 1,", "--new-budget");
    charge(1, 5, settings -> settings.newBudget = true);
    assertThat(folder.resolve("000002.json")).content().contains("\"budget_changed\" : true");
    assertThat(charge(1, 5)).contains("eps 3 of 5");
  }

  @Test
  void warnsOfANewLedgerAndOfMixedUnits() throws IOException {
    Ledger onlyY = ledger(folder.toString(), 1, 9, settings -> settings.publicX = true);
    assertThat(onlyY.check()).singleElement().asString().contains("starts one");
    charge(1, 9);
    assertThat(onlyY.check()).singleElement().asString().contains("different things");
  }

  @Test
  void continuesAVersion1Ledger() throws IOException {
    copyFixture();
    assertThat(charge(0.25, 10))
        .isEqualTo("the ledger has spent eps 5.75 of 10, and delta 0.0000001");
    assertThat(fieldsOf(folder.resolve("000003.json")))
        .isEqualTo(fieldsOf(FIXTURE.resolve("000002.json")));
  }

  private static List<String> fieldsOf(Path entry) throws IOException {
    return Files.readAllLines(entry).stream().map(line -> line.replaceAll(" :.*", "")).toList();
  }

  static Stream<UnaryOperator<String>> damage() {
    return Stream.of(
        text -> "",
        text -> text.substring(0, text.length() / 2),
        text -> text + text,
        text -> "[]",
        text -> text.replace("\"version\" : 1", "\"version\" : 2"),
        text -> text.replace("\"eps\" : 4", "\"eps\" : 1"),
        text -> text.replace("\"eps\" : 4", "\"eps\" : null"),
        text -> text.replace("\"eps\" : 4,", ""));
  }

  @ParameterizedTest
  @MethodSource("damage")
  void neverSkipsAnEntryThatItCannotTrust(UnaryOperator<String> damage) throws IOException {
    copyFixture();
    Path first = folder.resolve("000001.json");
    Files.writeString(first, damage.apply(Files.readString(first)));
    assertThatThrownBy(() -> charge(1, 10))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("000001.json");
    assertThat(Sample.names(folder)).hasSize(2);
  }

  @Test
  void refusesAGapAndAStrangeFile() throws IOException {
    copyFixture();
    Files.move(folder.resolve("000001.json"), folder.resolve("000001.json.bak"));
    assertThatThrownBy(() -> charge(1, 10)).hasMessageContaining("000001.json.bak");
    Files.delete(folder.resolve("000001.json.bak"));
    assertThatThrownBy(() -> charge(1, 10)).hasMessageContaining("000001.json is missing");
  }

  /** All eight are held until each has written a first entry, so they must meet on one name. */
  @ParameterizedTest
  @ValueSource(strings = {"faulty", "remote"})
  void admitsThreeOfEightThreads(String scheme) throws Exception {
    CyclicBarrier allWritten = new CyclicBarrier(8);
    ThreadLocal<Boolean> waited = ThreadLocal.withInitial(() -> false);
    FaultyFileSystem.hook =
        (step, path) -> {
          if (step.equals("close") && !waited.get()) {
            waited.set(true);
            try {
              allWritten.await(60, TimeUnit.SECONDS);
            } catch (Exception e) {
              throw new IOException(e);
            }
          }
        };
    try {
      assertThat(winnersOfEight(() -> ledger(scheme + ":" + folder, 1, 3, settings -> {}).charge()))
          .isEqualTo(3);
    } finally {
      FaultyFileSystem.hook = FaultyFileSystem.NONE;
    }
    assertThat(Sample.names(folder)).containsExactly("000001.json", "000002.json", "000003.json");
  }

  /** Runs the job on eight threads, and counts those that the budget did not refuse. */
  static int winnersOfEight(Callable<Object> job) throws InterruptedException {
    ExecutorService threads = Executors.newFixedThreadPool(8);
    int winners = 0;
    for (Future<Object> racer : threads.invokeAll(Collections.nCopies(8, job))) {
      try {
        racer.get();
        winners++;
      } catch (ExecutionException e) {
        assertThat(e.getCause()).hasMessageContaining("only 0 of the budget");
      }
    }
    threads.shutdown();
    return winners;
  }

  private void copyFixture() throws IOException {
    for (String name : Sample.names(FIXTURE)) {
      Files.copy(FIXTURE.resolve(name), folder.resolve(name));
    }
  }
}
