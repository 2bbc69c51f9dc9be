package io.dptheilsen.spark.catalyst.pack;

import io.dptheilsen.spark.catalyst.tree.Seqs;
import java.util.List;
import java.util.StringJoiner;
import org.apache.spark.sql.catalyst.expressions.BoundReference;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.codegen.CodeGenerator;
import org.apache.spark.sql.catalyst.expressions.codegen.CodegenContext;
import org.apache.spark.sql.catalyst.expressions.codegen.ExprCode;
import org.apache.spark.sql.catalyst.expressions.codegen.GenerateUnsafeProjection;
import org.apache.spark.sql.types.DataType;

/**
 * Writes the Java that puts one row into a {@link RowBatch}, as {@link PackRows#eval} would.
 *
 * @param batch the name of the generated field that holds it
 */
record RowCode(CodegenContext context, String batch) {
  /** The inputs, keys first, are bound to the context's current variables. */
  String add(List<Expression> inputs, int keyCount) {
    StringBuilder code = new StringBuilder(moveTo(inputs.subList(0, keyCount)));
    for (int i = keyCount; i < inputs.size(); i++) {
      code.append(setArgument(i - keyCount, inputs.get(i)));
    }
    return code + "if (%s.add(%<s.arguments)) append(null);\n".formatted(batch);
  }

  /** Files are often in order of their groups, and then most rows need no copy and no look-up. */
  private String moveTo(List<Expression> keys) {
    String latest = batch + ".latestKey";
    StringJoiner repeats = new StringJoiner(" && ").add(latest + " != null");
    for (int i = 0; i < keys.size(); i++) {
      repeats.add(isSame(latest, i, keys.get(i)));
    }
    ExprCode key =
        GenerateUnsafeProjection.createCode(context, Seqs.<Expression>toScala(keys), false);
    return """
        if (!(%s)) {
          %s
          %s.moveTo(%s);
        }
        """
        .formatted(repeats, key.code(), batch, key.value());
  }

  /**
   * A test that may miss a repeat, but passes only the very same bytes: the GROUP BY above may tell
   * -0.0 from 0.0, or two spellings of a collated text.
   */
  private String isSame(String row, int field, Expression key) {
    DataType type = key.dataType();
    String form =
        switch (CodeGenerator.javaType(type)) {
          case "boolean", "byte", "short", "int", "long" -> "%s == %s";
          case "UTF8String" -> "%s.equals(%s)";
          default -> "";
        };
    if (form.isEmpty() || !(key instanceof BoundReference)) {
      return "false";
    }
    // Spark has computed each column by now, so reading one takes no code.
    ExprCode value = key.genCode(context);
    String before = CodeGenerator.getValue(row, type, String.valueOf(field));
    return "(%s.isNullAt(%d) ? %s : !%<s && %s)"
        .formatted(row, field, value.isNull(), form.formatted(before, value.value()));
  }

  private String setArgument(int field, Expression argument) {
    ExprCode value = argument.genCode(context);
    String row = batch + ".arguments";
    String set =
        CodeGenerator.isPrimitiveType(argument.dataType())
            ? CodeGenerator.setColumn(row, argument.dataType(), field, value.value().toString())
            : "%s.update(%d, %s)".formatted(row, field, value.value());
    return "%s\nif (%s) %s.setNullAt(%d); else %s;\n"
        .formatted(value.code(), value.isNull(), row, field, set);
  }
}
