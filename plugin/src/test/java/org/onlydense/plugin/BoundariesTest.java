package org.onlydense.plugin;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BoundariesTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.onlydense");

  private static void forbid(String from, String... to) {
    noClasses()
        .that()
        .resideInAPackage(from)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(to)
        .check(CLASSES);
  }

  @Test
  void filesKnowNothingOfModels() {
    forbid(
        "org.onlydense.io..",
        "org.onlydense.rom..",
        "org.onlydense.plugin..",
        "org.onlydense.workflow..",
        "org.tensorflow..",
        "ai.djl..");
  }

  @Test
  void modelsKnowNothingOfFilesOrTheCommandLine() {
    forbid(
        "org.onlydense.rom..",
        "org.onlydense.io..",
        "org.onlydense.plugin..",
        "org.apache.commons.cli..",
        "io.jhdf..");
  }

  @Test
  void thePluginUsesNoParser() {
    forbid("org.onlydense.plugin..", "org.onlydense.io.*..", "io.jhdf..");
  }

  @Test
  void onlyOnePackageTouchesTensorFlow() {
    noClasses()
        .that()
        .resideOutsideOfPackage("org.onlydense.rom.network")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.tensorflow..", "ai.djl..")
        .check(CLASSES);
  }

  @Test
  void noPackagesFormACycle() {
    // Every package is a slice of its own, the root of each module too.
    slices().matching("org.onlydense.(**)").should().beFreeOfCycles().check(CLASSES);
  }

  /** The list is that of docs/library.md. */
  @Test
  void thePluginUsesOnlyTheSupportedApiOfTheModel() {
    String supported =
        "org\\.onlydense\\.rom\\.(((data|metrics|measure|design|limit)\\.)?[A-Z].*|("
            + "forecast\\.(Forecast|History|Backtest)|basis\\.(BasisKind|Training|Projection|Deformation)"
            + "|dynamics\\.DynamicsKind|network\\.Device|math\\.(ModeMatrix|Vectors)|archive\\.AtomicFile)(\\$.*)?)";
    noClasses()
        .that()
        .resideInAPackage("org.onlydense.plugin..")
        .should()
        .dependOnClassesThat(
            JavaClass.Predicates.resideInAPackage("org.onlydense.rom..")
                .and(
                    DescribedPredicate.describe(
                        "are not supported",
                        type -> !type.getBaseComponentType().getName().matches(supported))))
        .check(CLASSES);
  }

  @Test
  void everyPackageSaysWhatItIsFor() throws IOException {
    for (String module : List.of("io-vtk", "rom", "plugin")) {
      try (Stream<Path> files = Files.walk(Path.of("..", module, "src/main/java"))) {
        assertThat(
                files
                    .filter(file -> file.toString().endsWith(".java"))
                    .map(file -> file.resolveSibling("package-info.java"))
                    .distinct())
            .allMatch(Files::exists);
      }
    }
  }

  @Test
  void onlyReadingAndDecodingKnowTheLegacyPackage() {
    noClasses()
        .that()
        .haveNameNotMatching("org\\.onlydense\\.rom\\.(ModelFile|Decoder|legacy\\..*)")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.onlydense.rom.legacy")
        .check(CLASSES);
  }

  @Test
  void noTwoClassesShareAName() {
    assertThat(
            CLASSES.stream()
                .filter(JavaClass::isTopLevelClass)
                .map(JavaClass::getSimpleName)
                .filter(name -> !name.equals("package-info")))
        .doesNotHaveDuplicates();
  }
}
