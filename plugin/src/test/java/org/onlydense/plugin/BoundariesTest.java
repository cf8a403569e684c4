package org.onlydense.plugin;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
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
  void thePackagesOfTheModelFormNoCycle() {
    slices().matching("org.onlydense.rom.(*)..").should().beFreeOfCycles().check(CLASSES);
  }
}
