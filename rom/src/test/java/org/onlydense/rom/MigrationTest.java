package org.onlydense.rom;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.onlydense.rom.archive.ArchiveReader;
import org.onlydense.rom.archive.ArchiveWriter;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.data.Body;

class MigrationTest {
  private static final Path MODELS = Path.of("../test-data/models");

  @TempDir Path folder;

  static List<Path> models() throws IOException {
    try (Stream<Path> files = Files.list(MODELS)) {
      return files.filter(file -> file.toString().endsWith(".odm")).sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("models")
  void aMigratedModelNeedsNoFurtherMigrationAndKeepsItsNumbers(Path file) throws IOException {
    Model old = Model.read(file);
    old.write(folder.resolve("once.odm"));
    Model saved = Model.read(folder.resolve("once.odm"));
    saved.write(folder.resolve("twice.odm"));
    assertThat(folder.resolve("twice.odm")).hasSameBinaryContentAs(folder.resolve("once.odm"));
    assertThat(saved.report()).usingRecursiveComparison().isEqualTo(old.report());
    assertThat(saved.frame(0, 1)).containsExactlyElementsOf(old.frame(0, 1));
  }

  @Test
  void goesByContentAndNotByTheVersion() throws IOException {
    Path file = MODELS.resolve("grid-trend.odm");
    Section manifest = ArchiveReader.read(file, root -> {});
    ArchiveWriter.write(manifest.put("version", 5), folder.resolve("m.odm"));
    Model.read(folder.resolve("m.odm")).write(folder.resolve("saved.odm"));
    Body others = Motions.square(5);
    assertThat(Model.read(folder.resolve("saved.odm")).decoder(others).modes(0).column(1))
        .isEqualTo(Model.read(file).decoder(others).modes(0).column(1));
  }

  @Test
  void anOldStudyGainsWhatIsEmptyButNoTestOrCorrection() {
    Section manifest = ArchiveReader.read(MODELS.resolve("2-pod-planes.odm"), root -> {});
    Migration.apply(manifest);
    Section study = manifest.section("study");
    assertThat(List.of("cutShort", "clouds", "commonRun")).allMatch(study::has);
    assertThat(List.of("backtest", "correction")).noneMatch(study::has);
    Section attachments = manifest.section("attachments");
    assertThat(attachments.section("losses").has("arrays")).isTrue();
    assertThat(manifest.section("measured").section("options").has("symmetry")).isTrue();
  }
}
