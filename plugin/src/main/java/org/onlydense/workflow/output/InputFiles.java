package org.onlydense.workflow.output;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.onlydense.io.ParticleRun;
import org.onlydense.workflow.study.StudyFile;

/** Finds the files that an input stands for, without reading their frames. */
public final class InputFiles {
  private InputFiles() {}

  /**
   * Returns a file with all that it lists, or the files of a run's folder or glob. A study's runs
   * count even if they failed. What cannot be read lists nothing.
   */
  public static List<Path> of(String input) {
    try {
      Path path = Path.of(input);
      List<String> runs =
          Files.isRegularFile(path) && StudyFile.isStudy(path) ? StudyFile.listed(path) : List.of();
      return Stream.concat(Stream.of(input), runs.stream())
          .flatMap(
              each -> Stream.concat(Stream.of(Path.of(each)), ParticleRun.filesOf(each).stream()))
          .filter(Files::isRegularFile)
          .distinct()
          .toList();
    } catch (InvalidPathException reportedOnOpening) {
      return List.of();
    }
  }
}
