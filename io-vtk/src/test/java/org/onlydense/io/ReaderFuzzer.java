package org.onlydense.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;

/** A Jazzer target: whatever the bytes, reading them may fail only with an InputException. */
public final class ReaderFuzzer {
  private static final Path FOLDER = scratch();

  private ReaderFuzzer() {}

  private static Path scratch() {
    try {
      Path folder = Files.createTempDirectory("onlydense-fuzz");
      folder.toFile().deleteOnExit();
      for (int step = 0; step < 2; step++) {
        int[] rows = {step, 2, 1 - step};
        SampleRuns.write(
                folder.resolve("f_" + step + ".vtp"),
                SampleRuns.frame(step, rows, SampleRuns.ids(rows)))
            .toFile()
            .deleteOnExit();
      }
      for (File file : SampleRuns.copy("xdmf-slabs", folder).toFile().listFiles()) {
        file.deleteOnExit();
      }
      return folder;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static void fuzzerTestOneInput(byte[] bytes) throws IOException {
    Path file =
        Files.write(FOLDER.resolve("input." + extension(new String(bytes, ISO_8859_1))), bytes);
    try (ParticleRun run = ParticleRun.examine(file.toString(), ReadOptions.defaults())) {
      run.bodyNames();
      run.fields().keySet().forEach(run::offset);
      for (int frame = 0; frame < Math.min(3, run.frames()); frame++) {
        run.raw(frame);
        run.read(frame, run.fields().keySet());
      }
    } catch (InputException expected) {
      Objects.requireNonNull(expected.getMessage());
    } finally {
      Files.delete(file);
    }
  }

  private static String extension(String text) {
    if (text.startsWith("\0\0\0\0")) {
      return "d3plot";
    }
    if (text.startsWith("\0\1\0\0") || text.startsWith("\0\0\0\b")) {
      return "gadget";
    }
    if (text.contains("<Xdmf")) {
      return "xdmf";
    }
    if (text.startsWith("<")) {
      return text.contains("<Collection")
          ? "pvd"
          : text.contains("file=") || text.contains("Source=") ? "vtm" : "vtp";
    }
    if (text.startsWith("ITEM") || text.startsWith("\u001f")) {
      return "dump";
    }
    return text.startsWith("{")
        ? "series"
        : text.startsWith("# vtk") || text.contains("HDF") ? "vtk" : "csv";
  }
}
