package io.dptheilsen.release;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import io.dptheilsen.BadInputException;
import io.dptheilsen.release.storage.Location;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One file of the ledger. Its components are the stored fields, in their order. */
record LedgerEntry(
    String format,
    int version,
    String software,
    String release,
    String date,
    String description,
    String protects,
    BigDecimal eps,
    BigDecimal delta,
    BigDecimal epsSpent,
    BigDecimal deltaSpent,
    BigDecimal epsBudget,
    @Nullable BigDecimal deltaBudget,
    boolean budgetChanged) {

  static final String FORMAT = "dp-theilsen-ledger";
  static final int VERSION = 1;

  LedgerEntry {
    Objects.requireNonNull(protects, "protects is null");
    for (BigDecimal amount : List.of(eps, delta, epsSpent, deltaSpent, epsBudget)) {
      if (amount.signum() < 0) {
        throw new IllegalArgumentException("an amount is negative");
      }
    }
  }

  static LedgerEntry read(Location file) throws IOException {
    try {
      JsonNode json = Json.MAPPER.readTree(file.read());
      if (!json.path("format").asText().equals(FORMAT)) {
        throw damaged(file, "is not a ledger entry");
      }
      if (!json.path("version").equals(Json.MAPPER.getNodeFactory().numberNode(VERSION))) {
        throw new BadInputException(
            "%s has version %s, and this dp-theilsen reads version %s. Use a newer dp-theilsen."
                .formatted(file, json.path("version"), VERSION));
      }
      return Json.MAPPER.treeToValue(json, LedgerEntry.class);
    } catch (JsonProcessingException e) {
      throw damaged(file, "is cut short or damaged");
    }
  }

  static BadInputException damaged(Location file, String fault) {
    return new BadInputException(
        "%s %s, so what has been spent is unknown. Restore the ledger from a backup."
            .formatted(file, fault));
  }
}
