package org.kith.shell;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses KITH = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("org.kith");

    private static final String[] NODE_CORE = {"org.kith.overlay.node..", "org.kith.overlay.routing.."};

    @Test
    void modulesUseOnlyThoseBelowThem() {
        layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .layer("overlay")
                .definedBy("org.kith.overlay..")
                .layer("storage")
                .definedBy("org.kith.storage..")
                .layer("testbed")
                .definedBy("org.kith.testbed..")
                .layer("shell")
                .definedBy("org.kith.shell..")
                .whereLayer("shell")
                .mayNotBeAccessedByAnyLayer()
                .whereLayer("testbed")
                .mayOnlyBeAccessedByLayers("shell")
                .whereLayer("storage")
                .mayOnlyBeAccessedByLayers("testbed", "shell")
                .check(KITH);
    }

    @Test
    void packagesFormNoCycle() {
        slices().matching("org.kith.(**)").should().beFreeOfCycles().check(KITH);
    }

    @Test
    void theOverlayKnowsNoRdf() {
        noClasses()
                .that()
                .resideInAPackage("org.kith.overlay..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.apache.jena..")
                .check(KITH);
    }

    @Test
    void theNodeCoreNeverReadsTheWallClockSleepsOrMakesThreads() {
        Pattern forbidden = Pattern.compile(String.join(
                "|",
                "java\\.lang\\.System\\.(nanoTime|currentTimeMillis)",
                "java\\.time\\.(\\w+\\.now|Clock\\.)",
                "java\\.lang\\.(Thread\\.|Object\\.wait)",
                "java\\.util\\.(Date|Timer)\\.",
                "java\\.util\\..*\\.parallel",
                "java\\.util\\.concurrent\\.(Executors|\\w+Pool\\w*|locks|TimeUnit\\.sleep)",
                "java\\.util\\.concurrent\\.CompletableFuture\\.(\\w+Async(?!.*Executor)|\\w+Timeout|delayedExecutor)",
                "com\\.google\\.common\\.base\\.Stopwatch"));
        noClasses()
                .that()
                .resideInAnyPackage(NODE_CORE)
                .should()
                .accessTargetWhere(DescribedPredicate.describe(
                        "it reads the wall clock, sleeps or makes a thread",
                        access -> forbidden
                                .matcher(access.getTarget().getFullName())
                                .lookingAt()))
                .check(KITH);
    }

    @Test
    void nothingUsesJavaSerialization() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(ObjectInputStream.class, ObjectOutputStream.class)
                .orShould()
                .accessField("org.mapdb.Serializer", "JAVA")
                .check(KITH);
    }

    @Test
    void everyClassIsNamedForItsJob() {
        noClasses().should().haveNameMatching(".*(Manager|Helper|Util|Impl)s?").check(KITH);
    }
}
