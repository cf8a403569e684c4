package org.onlydense.io;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import org.onlydense.io.format.Source;

/** Reads JSON as people write it: with comments or trailing commas. */
public final class JsonFiles {
  private static final int BYTES = 32 << 20;
  private static final int DEPTH = 64;

  /** Values, names and brackets. Their tree takes up to 100 bytes for each. */
  private static final int TOKENS = 3_000_000;

  private static final ObjectMapper MAPPER =
      JsonMapper.builder(
              JsonFactory.builder()
                  .streamReadConstraints(
                      StreamReadConstraints.builder()
                          .maxNestingDepth(DEPTH)
                          .maxTokenCount(TOKENS)
                          .build())
                  .build())
          .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_TRAILING_COMMA)
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .build();

  private JsonFiles() {}

  /** Returns the file's one value, or throws an {@link InputException} that names the line. */
  public static JsonNode read(Path file) {
    long size = file.toFile().length();
    if (size > BYTES) {
      throw new InputException(file, "has " + size + " bytes of JSON; the limit is " + BYTES);
    }
    String text = Source.of(file).text();
    try {
      if (text.length() > TOKENS) {
        // Counting is much faster than building a tree that may be refused.
        try (JsonParser parser = MAPPER.createParser(text)) {
          parser.disable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION).nextToken();
          parser.skipChildren();
        }
      }
      return MAPPER.readTree(text);
    } catch (StreamConstraintsException e) {
      String cause = String.valueOf(e.getOriginalMessage()).replaceAll(", from `[^`]*`", "");
      throw new InputException(file, "is beyond the limits for JSON: " + cause, e);
    } catch (JsonProcessingException e) {
      JsonLocation location = e.getLocation();
      String where = location == null ? "" : " at line " + location.getLineNr();
      String cause =
          String.valueOf(e.getOriginalMessage()).split("\\R|: enable| \\((start|for|bound) ", 2)[0];
      throw new InputException(file, "is not valid JSON" + where + ": " + cause, e);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
