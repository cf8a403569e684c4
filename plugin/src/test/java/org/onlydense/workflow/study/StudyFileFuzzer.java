package org.onlydense.workflow.study;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.onlydense.io.InputException;
import org.onlydense.plugin.cli.Console;

/** A Jazzer target for a study's table. Only an InputException may follow. */
public final class StudyFileFuzzer {
  private StudyFileFuzzer() {}

  public static void fuzzerTestOneInput(byte[] bytes) throws IOException {
    Path file = Files.write(Files.createTempFile("fuzzed", ".csv"), bytes);
    var sink = new java.io.PrintStream(OutputStream.nullOutputStream());
    try {
      StudyFile.read(file, new Console(sink, sink, false));
    } catch (InputException expected) {
      Objects.requireNonNull(expected.getMessage());
    } finally {
      Files.delete(file);
    }
  }
}
