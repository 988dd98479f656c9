package org.kith.shell;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Multimaps;
import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.kith.overlay.node.Service;

class ArchitectureTest {
    private static final JavaClasses KITH = new ClassFileImporter()
            .withImportOption(location -> !location.contains("/test-classes/"))
            .importPackages("org.kith");

    /** Where the wall clock and fresh randomness belong: the transports, and what runs on a user's own thread. */
    private static final String NOT_NODE_CODE = "org\\.kith\\.("
            + String.join(
                    "|",
                    "overlay\\.(transport|link)\\..*",
                    "overlay\\.rpc\\.(NodeClient|SessionServer|\\w+Conversation).*",
                    "storage\\.(standalone|read|text|kb|cancel)\\..*",
                    "storage\\.sparql\\.parse\\..*",
                    "storage\\.association\\.search\\.SearchContext.*",
                    "(testbed|shell)\\..*")
            + ")";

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

    /** Released types cannot move, so a package may use those of a package that encloses it. */
    @Test
    void packagesFormNoCycle() {
        slices().matching("org.kith.(**)")
                .should()
                .beFreeOfCycles()
                .ignoreDependency(
                        DescribedPredicate.describe(
                                "within share", type -> type.getPackageName().startsWith("org.kith.overlay.share.")),
                        JavaClass.Predicates.resideInAPackage("org.kith.overlay.share"))
                .ignoreDependency(
                        JavaClass.Predicates.resideInAPackage("..index.*"),
                        JavaClass.Predicates.resideInAPackage("..index"))
                .ignoreDependency(
                        JavaClass.Predicates.resideInAPackage("..read.*"),
                        JavaClass.Predicates.resideInAPackage("..read"))
                .ignoreDependency(
                        JavaClass.Predicates.resideInAPackage("..sparql.*"),
                        JavaClass.Predicates.resideInAPackage("..sparql"))
                .ignoreDependency(
                        JavaClass.Predicates.resideInAnyPackage("..testbed.launch", "..testbed.measure"),
                        JavaClass.Predicates.resideInAPackage("..testbed"))
                .check(KITH);
    }

    /** Each line is a package, and what lies within it from the bottom up. None may use one that stands after it. */
    @ParameterizedTest
    @CsvSource(delimiter = ':', textBlock = """
            overlay:             wire ring message link routing state transport node rpc share service
            overlay.share:       protocol replication consensus Share
            storage:             cancel term text kb read sparql index association RdfPeer standalone
            storage.read:        spool parse Documents
            storage.sparql:      function row source parse exec plan update Sparql
            storage.index:       layout scan write Index
            storage.association: graph directory search baseline Associations
            testbed:             topology report launch Testbed workload experiment
            shell:               output input format interpreter picture session command http remote cli Kith
            shell.command:       faults data query peers overlay builtin
            """)
    void partsUseOnlyThoseBelowThem(String whole, String parts) {
        List<String> patterns = Stream.of(parts.split(" "))
                .map(part -> Pattern.quote("org.kith." + whole + "." + part) + "([.$].*)?")
                .toList();
        for (int i = 0; i < patterns.size() - 1; i++) {
            noClasses()
                    .that()
                    .haveNameMatching(patterns.get(i))
                    .should()
                    .dependOnClassesThat()
                    .haveNameMatching(String.join("|", patterns.subList(i + 1, patterns.size())))
                    .check(KITH);
        }
    }

    @Test
    void noInternalClassSharesItsName() {
        var twice = Multimaps.index(
                        KITH.stream().filter(JavaClass::isTopLevelClass).toList(), JavaClass::getSimpleName)
                .asMap()
                .entrySet()
                .stream()
                .filter(named -> named.getValue().size() > 1)
                .map(Map.Entry::getKey);
        // Both of each pair are released.
        assertThat(twice).containsExactlyInAnyOrder("package-info", "Edge", "Step");
    }

    @Test
    void kithsOwnServicesTakeTheirNumbersFromTheRegistry() {
        noClasses()
                .that()
                .doNotBelongToAnyOf(Service.class)
                .should()
                .callMethod(Service.class, "of", int.class, Class.class, Class.class)
                .check(KITH);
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
    void nodeCodeTakesItsTimeThreadsAndRandomnessFromItsHost() {
        Pattern forbidden = Pattern.compile(String.join(
                "|",
                "java\\.lang\\.System\\.(nanoTime|currentTimeMillis)",
                "java\\.time\\.(\\w+\\.now|Clock\\.)",
                "java\\.lang\\.(Thread\\.|Object\\.wait)",
                "java\\.util\\.(Date|Timer)\\.",
                "java\\.util\\..*\\.parallel",
                "java\\.util\\.concurrent\\.(Executors|\\w+Pool\\w*|locks|TimeUnit\\.sleep)",
                "java\\.util\\.concurrent\\.CompletableFuture\\.(\\w+Async(?!.*Executor)|\\w+Timeout|delayedExecutor)",
                "java\\.(lang\\.Math\\.random|util\\.UUID\\.randomUUID|security\\.SecureRandom|util\\.concurrent\\.ThreadLocalRandom)",
                "java\\.util\\.(Splittable)?Random\\.<init>\\(\\)",
                "com\\.google\\.common\\.base\\.Stopwatch"));
        noClasses()
                .that()
                .haveNameNotMatching(NOT_NODE_CODE)
                .should()
                .accessTargetWhere(DescribedPredicate.describe(
                        "it reads the wall clock, sleeps, makes a thread or draws an unseeded number",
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
