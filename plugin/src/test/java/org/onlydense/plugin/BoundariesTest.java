package org.onlydense.plugin;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.properties.HasName;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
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
        "org.onlydense.workflow..",
        "org.apache.commons.cli..",
        "io.jhdf..");
  }

  @Test
  void thePluginUsesNoParser() {
    forbid("org.onlydense.plugin..", "org.onlydense.io.*..", "io.jhdf..");
    forbid("org.onlydense.workflow..", "org.onlydense.io.*..", "io.jhdf..");
  }

  @Test
  void jobsKnowNothingOfWhoAsks() {
    forbid("org.onlydense.workflow..", "org.onlydense.plugin..", "org.apache.commons.cli..");
  }

  /** They name settings and read results. Whatever fits, measures or searches is out of reach. */
  @Test
  void commandsOnlyParseCallAndPrint() {
    allow(
        "org.onlydense.plugin.(commands|batch|cli|view)..",
        "plugin\\..*|workflow\\.((output|report|text)\\.)?[A-Z].*|workflow\\.(model\\.Parameters|study\\.StudyFile)"
            + "|io\\.(FileStamp|FrameRange|InputException|JsonFiles|ReadOptions|VtkBindings|WriteOptions)"
            + "|rom\\.(quantity\\.Side|Diagnostics|ErrorBound|FitOptions|Holdout|Model|data\\.(DataException|PathNames|Progress)"
            + "|basis\\.(BasisKind|Projection|Training)|dynamics\\.DynamicsKind|network\\.Device"
            + "|measure\\.(Load|MeasureOptions|Mirrors|Plane))");
  }

  @Test
  void theBridgeAndTheReportsComputeNoAnswer() {
    noClasses()
        .that()
        .resideInAPackage("org.onlydense.plugin..")
        .should()
        .dependOnClassesThat()
        .haveNameMatching(
            "org\\.onlydense\\.(rom\\.(Decoder|Encoder|Evaluation|BoundCheck|forecast\\.Forecast|quantity\\.StudyQuantities"
                + "|design\\.(Optimizer|Suggestions|Surrogate)|limit\\.NextShots|measure\\.(Gauge|Cloud|Perforation))"
                + "|workflow\\.measure\\.(Measurer|Questions))")
        .check(CLASSES);
  }

  @Test
  void theRootOfTheModelReadsDownward() {
    var byClass =
        new SliceAssignment() {
          @Override
          public SliceIdentifier getIdentifierOf(JavaClass type) {
            return type.getPackageName().equals("org.onlydense.rom")
                ? SliceIdentifier.of(type.getName().split("\\$", -1)[0])
                : SliceIdentifier.ignore();
          }

          @Override
          public String getDescription() {
            return "the root classes of rom";
          }
        };
    slices().assignedFrom(byClass).should().beFreeOfCycles().check(CLASSES);
  }

  private static void allow(String from, String names) {
    classes()
        .that()
        .resideInAPackage(from)
        .should()
        .onlyDependOnClassesThat(
            DescribedPredicate.describe(
                "are allowed",
                type ->
                    !type.getBaseComponentType().getName().startsWith("org.onlydense.")
                        || type.getBaseComponentType()
                            .getName()
                            .matches("org\\.onlydense\\.(" + names + ")(\\$.*)?")))
        .check(CLASSES);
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
    // The ways into io-vtk call the readers and writers, which are written in its root's types.
    slices()
        .matching("org.onlydense.(**)")
        .should()
        .beFreeOfCycles()
        .ignoreDependency(
            HasName.Predicates.nameMatching(
                ".*\\.io\\.(ParticleRun|SeriesWriter|JsonFiles|VtkBindings|Spreadsheet|Heading|Numerals)"),
            DescribedPredicate.alwaysTrue())
        .check(CLASSES);
  }

  @Test
  void jobsReachNoInnerPartOfTheModel() {
    allow(
        "org.onlydense.workflow..",
        "(workflow|io)\\..*|rom\\.(((data|metrics|measure|quantity|design|limit)\\.)?[A-Z].*"
            + "|forecast\\.(Forecast|History|Backtest)|basis\\.(BasisKind|Projection|Deformation)|math\\.(Least|ModeMatrix|Vectors)|archive\\.AtomicFile)");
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
        .haveNameNotMatching("org\\.onlydense\\.rom\\.(ModelFile|NewRuns(\\$.*)?|legacy\\..*)")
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
