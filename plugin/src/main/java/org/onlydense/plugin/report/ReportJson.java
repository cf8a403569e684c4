package org.onlydense.plugin.report;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.ObjectWriter;
import com.fasterxml.jackson.databind.cfg.EnumFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.UncheckedIOException;
import org.onlydense.workflow.report.Report;
import org.onlydense.workflow.report.RunSummary;

/** Writes the records of a report as JSON. */
public final class ReportJson {
  private static final ObjectWriter JSON =
      JsonMapper.builder().enable(EnumFeature.WRITE_ENUMS_TO_LOWERCASE).build().writer();

  private ReportJson() {}

  public static String of(Report report) {
    return write(JSON.withDefaultPrettyPrinter(), report);
  }

  public static String of(RunSummary run) {
    return write(JSON.withDefaultPrettyPrinter().with(JsonWriteFeature.ESCAPE_NON_ASCII), run);
  }

  static String compact(Object value) {
    return write(JSON, value);
  }

  private static String write(ObjectWriter writer, Object value) {
    try {
      return writer.writeValueAsString(value);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }
}
