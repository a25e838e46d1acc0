/* The scheme of an optimisation through the DLL calls. It prints what the test compares. */
#include <stdio.h>
#include <stdlib.h>

#include "mops.h"

#define CHECK(call) do { int rc = call; if (rc) { printf("%s: %d\n", #call, rc); exit(1); } } while (0)

int main(void) {
    int ia[] = {1, 3, 5}, ja[] = {1, 2, 1, 2, 1, 2}, typ[] = {1, 1}, statuses[5];
    double a[] = {6, 4, 1, 2, 1, -1}, c[] = {5, 4}, x[5], dj[5];
    double lb[] = {0, 0, -1e20, -1e20, -2}, ub[] = {1e20, 1e20, 24, 6, 10};
    double objective, sum, bound, zero = 0, one = 1;
    int rc, iterations, count, status, nodes, error, m, n, nz, pauses = 0;
    char name[MOPS_NAME_SIZE] = "", value[MOPS_VALUE_SIZE] = "";
    GETDIM get_dim = GetDim;

    CHECK(AllocateMemory(0));
    CHECK(SetMaxLPDim(10, 10, 100, 0, 0, 0, 0, 0));
    CHECK(InitModel());
    CHECK(PutModel(1, 1e20, 3, 2, 6, ia, ja, a, lb, ub, c, typ));
    CHECK(SetParameter("xminmx = 'max' xlptyp = 0 xrduce = 0 xstart = 0"));
    while ((rc = OptimizeLP(1, &iterations, &count, &status, &objective, &sum)) == MOPS_PAUSED)
        pauses++;
    CHECK(GetLPSolution(&status, &objective, x, dj, statuses));
    printf("LP %d %d %d %g %g %g %g %d\n", rc, pauses > 0, status, objective, x[0], x[1], dj[2], statuses[2]);
    while ((rc = OptimizeIP(1, &nodes, &count, &error, &objective, &bound)) == MOPS_PAUSED)
        continue;
    CHECK(GetIPSolution(&status, &objective, x, NULL, statuses));
    printf("IP %d %d %g %g %g\n", rc, status, objective, x[0], x[1]);

    CHECK(PutCol(3, 0, "Größe", 0, &one, &zero, &one));
    n = 3;
    CHECK(PutNonzeros(1, ia, &n, a));
    CHECK(get_dim(&m, &n, &nz));
    CHECK(FindName("Größe", 1, &count));
    CHECK(GetCol(count, name, NULL, NULL, &sum, NULL, NULL, NULL, NULL, NULL));
    CHECK(GetNonzero(1, 3, &bound));
    printf("%d %d %d %s %g %g\n", m, n, nz, name, sum, bound);
    CHECK(PutRow(1, 1, "a name that is longer than the sixty-four bytes that a buffer has room for", &zero, &one));
    rc = GetRow(1, name, NULL, NULL, NULL, NULL, NULL, NULL);
    printf("%d %s\n", rc, name);
    rc = ReadMpsFile("missing.mps");
    CHECK(GetParameter("xertyp", value));
    printf("%d %s\n", rc, value);
    return FreeMemory();
}
