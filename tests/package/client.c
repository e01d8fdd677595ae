/* Prints the head at a model's first node at the end of its run. */

#include <epanet2.h>
#include <epanet2_2.h>
#include <loopflow.h>
#include <stdio.h>

int main(int count, char** arguments) {
  EN_Project project = NULL;
  double head = 0;
  int code = count == 2 ? EN_createproject(&project) : 302;
  if (code == 0) code = LF_setoption(project, LF_STRICT, 1);
  if (code == 0) code = EN_open(project, arguments[1], "/dev/null", "");
  if (code == 0) code = EN_solveH(project);
  if (code == 0) code = EN_getnodevalue(project, 1, EN_HEAD, &head);
  EN_deleteproject(project);
  if (code != 0) {
    char message[EN_MAXMSG + 1];
    ENgeterror(code, message, sizeof message);
    fprintf(stderr, "%s\n", message);
    return 1;
  }
  printf("%.2f\n", head);
  return 0;
}
