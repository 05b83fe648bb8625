/*
 * For tests only: stands in for IBM's libmqm_r.so under the real ibmmq package. Each connection is a socket to
 * queue-manager.ts, which holds the queues and can answer any verb with a reason code.
 */
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include <cmqc.h>
#include <cmqxc.h>

/* A call or its answer. `length` bytes follow it. */
typedef struct {
  MQCHAR8 verb;
  MQLONG length, object, options, reason, room;
  MQCHAR48 name, manager;
  MQMD md;
} Frame;

typedef struct {
  int socket, started, suspended, getting;
  pthread_t thread;
  pthread_mutex_t lock;
  pthread_cond_t changed;
  MQHOBJ object;
  MQCBD callback;
  MQGMO gmo;
} Connection;

static Connection connections[1024];
static int count;

static int transfer(int socket, void *bytes, long length, int sending) {
  for (long done = 0, step; done < length; done += step) {
    char *at = (char *)bytes + done;
    step = sending ? send(socket, at, length - done, MSG_NOSIGNAL) : recv(socket, at, length - done, 0);
    if (step <= 0) return 0;
  }
  return 1;
}

static void ask(Connection *c, Frame *frame, void *data) {
  if (transfer(c->socket, frame, sizeof *frame, 1)) transfer(c->socket, data, frame->length, 1);
}

/* The caller frees what it gives. */
static char *hear(Connection *c, Frame *frame) {
  char *data = NULL;
  if (transfer(c->socket, frame, sizeof *frame, 0) && transfer(c->socket, data = malloc(frame->length + 1), frame->length, 0))
    return data;
  *frame = (Frame){.reason = MQRC_CONNECTION_BROKEN};
  return data;
}

static MQLONG completion(MQLONG reason) {
  int isWarning = reason == MQRC_TRUNCATED_MSG_FAILED || reason == MQRC_PRIORITY_EXCEEDS_MAXIMUM ||
                  reason == MQRC_SSL_ALREADY_INITIALIZED || reason == MQRC_BACKED_OUT;
  return reason == MQRC_NONE ? MQCC_OK : isWarning ? MQCC_WARNING : MQCC_FAILED;
}

static char *call(MQHCONN handle, Frame *frame, void *data, PMQLONG cc, PMQLONG rc) {
  Connection *c = &connections[handle];
  char *answer = NULL;
  if (c->started && !c->suspended) *frame = (Frame){.reason = MQRC_HCONN_ASYNC_ACTIVE};
  else ask(c, frame, data), answer = hear(c, frame);
  *cc = completion(*rc = frame->reason);
  return answer;
}

#define FIELD(field) (int)sizeof(field), field
#define POINTED(pointer, length) (int)(length), (pointer) ? (char *)(pointer) : ""

void MQCONNX(PMQCHAR manager, PMQCNO cno, PMQHCONN handle, PMQLONG cc, PMQLONG rc) {
  Connection *c = &connections[*handle = ++count];
  *c = (Connection){socket(AF_UNIX, SOCK_STREAM, 0), .lock = PTHREAD_MUTEX_INITIALIZER, .changed = PTHREAD_COND_INITIALIZER};
  struct sockaddr_un address = {AF_UNIX};
  strncpy(address.sun_path, getenv("MQ_STAND_IN"), sizeof address.sun_path - 1);
  if (connect(c->socket, (struct sockaddr *)&address, sizeof address) != 0) {
    *cc = completion(*rc = MQRC_Q_MGR_NOT_AVAILABLE);
    return;
  }
  MQCD *cd = cno->ClientConnPtr ? cno->ClientConnPtr : &(MQCD){0};
  MQCSP *csp = cno->SecurityParmsPtr ? cno->SecurityParmsPtr : &(MQCSP){0};
  MQSCO *sco = cno->SSLConfigPtr ? cno->SSLConfigPtr : &(MQSCO){0};
  char text[8192];
  Frame frame = {"CONNX", .options = cno->Options};
  frame.length = snprintf(text, sizeof text,
      "connectionName=%.*s\nchannel=%.*s\ncipherSpec=%.*s\npeerName=%.*s\nusername=%.*s\npassword=%.*s\n"
      "keyRepository=%.*s\nkeyRepositoryPassword=%.*s\ncertificateLabel=%.*s\nccdtUrl=%.*s\npid=%d",
      FIELD(cd->ConnectionName), FIELD(cd->ChannelName), FIELD(cd->SSLCipherSpec),
      POINTED(cd->SSLPeerNamePtr, cd->SSLPeerNameLength), POINTED(csp->CSPUserIdPtr, csp->CSPUserIdLength),
      POINTED(csp->CSPPasswordPtr, csp->CSPPasswordLength), FIELD(sco->KeyRepository),
      POINTED(sco->KeyRepoPasswordPtr, sco->KeyRepoPasswordLength), FIELD(sco->CertificateLabel),
      POINTED(cno->CCDTUrlPtr, cno->CCDTUrlLength), getpid());
  strncpy(frame.manager, manager, sizeof frame.manager);
  free(call(*handle, &frame, text, cc, rc));
  if (*rc) close(c->socket);
}

void MQDISC(PMQHCONN handle, PMQLONG cc, PMQLONG rc) {
  free(call(*handle, &(Frame){"DISC"}, NULL, cc, rc));
  close(connections[*handle].socket);
}

void MQOPEN(MQHCONN handle, PMQVOID descriptor, MQLONG options, PMQHOBJ object, PMQLONG cc, PMQLONG rc) {
  MQOD *od = descriptor;
  Frame frame = {"OPEN", .length = sizeof od->DynamicQName, .options = options};
  memcpy(frame.name, od->ObjectName, sizeof frame.name);
  free(call(handle, &frame, od->DynamicQName, cc, rc));
  if (!*rc) memcpy(od->ObjectName, frame.name, sizeof frame.name);
  *object = frame.object;
}

void MQCLOSE(MQHCONN handle, PMQHOBJ object, MQLONG options, PMQLONG cc, PMQLONG rc) {
  free(call(handle, &(Frame){"CLOSE", .object = *object, .options = options}, NULL, cc, rc));
}

void MQPUT1(MQHCONN handle, PMQVOID descriptor, PMQVOID md, PMQVOID pmo, MQLONG length, PMQVOID data, PMQLONG cc, PMQLONG rc) {
  MQOD *od = descriptor;
  Frame frame = {"PUT1", .length = length, .options = ((MQPMO *)pmo)->Options, .md = *(MQMD *)md};
  memcpy(frame.name, od->ObjectName, sizeof frame.name);
  memcpy(frame.manager, od->ObjectQMgrName, sizeof frame.manager);
  free(call(handle, &frame, data, cc, rc));
}

void MQGET(MQHCONN handle, MQHOBJ object, PMQVOID md, PMQVOID gmo, MQLONG room, PMQVOID data, PMQLONG length, PMQLONG cc, PMQLONG rc) {
  Frame frame = {"GET", .object = object, .options = ((MQGMO *)gmo)->Options, .room = room};
  char *answer = call(handle, &frame, NULL, cc, rc);
  *(MQMD *)md = frame.md;
  *length = frame.length;
  if (!*rc) memcpy(data, answer, frame.length);
  free(answer);
}

void MQINQ(MQHCONN handle, MQHOBJ object, MQLONG count, PMQLONG selectors, MQLONG integerCount, PMQLONG integers,
           MQLONG textLength, PMQCHAR text, PMQLONG cc, PMQLONG rc) {
  char *answer = call(handle, &(Frame){"INQ", .length = 4 * count, .object = object}, selectors, cc, rc);
  if (!*rc) memcpy(integers, answer, 4 * integerCount);
  if (!*rc && textLength) memcpy(text, answer + 4 * integerCount, textLength);
  free(answer);
}

void MQCMIT(MQHCONN handle, PMQLONG cc, PMQLONG rc) { free(call(handle, &(Frame){"CMIT"}, NULL, cc, rc)); }
void MQBACK(MQHCONN handle, PMQLONG cc, PMQLONG rc) { free(call(handle, &(Frame){"BACK"}, NULL, cc, rc)); }

void MQCB(MQHCONN handle, MQLONG operation, PMQVOID cbd, MQHOBJ object, PMQVOID md, PMQVOID gmo, PMQLONG cc, PMQLONG rc) {
  Connection *c = &connections[handle];
  if (operation == MQOP_REGISTER) c->object = object, c->callback = *(MQCBD *)cbd, c->gmo = *(MQGMO *)gmo;
  *cc = *rc = 0;
}

/* As IBM's does, it goes on delivering for as long as it is not suspended. */
static void *consume(void *connection) {
  Connection *c = connection;
  pthread_mutex_lock(&c->lock);
  while (c->started) {
    if (c->suspended) {
      pthread_cond_wait(&c->changed, &c->lock);
      continue;
    }
    Frame frame = {"GET", .object = c->object, .options = c->gmo.Options, .room = 1 << 30};
    c->getting = 1;
    ask(c, &frame, NULL);
    pthread_mutex_unlock(&c->lock);
    char *data = hear(c, &frame);
    MQCBC context = {.CallType = frame.reason ? MQCBCT_EVENT_CALL : MQCBCT_MSG_REMOVED, .Hobj = c->object,
                     .CallbackArea = c->callback.CallbackArea, .CompCode = completion(frame.reason), .Reason = frame.reason};
    c->gmo.ReturnedLength = frame.length;
    if (frame.reason != MQRC_NO_MSG_AVAILABLE)
      ((MQCB_FUNCTION *)c->callback.CallbackFunction)(c - connections, &frame.md, &c->gmo, data, &context);
    free(data);
    pthread_mutex_lock(&c->lock);
    c->getting = 0;
    pthread_cond_broadcast(&c->changed);
  }
  pthread_mutex_unlock(&c->lock);
  return NULL;
}

void MQCTL(MQHCONN handle, MQLONG operation, PMQVOID options, PMQLONG cc, PMQLONG rc) {
  Connection *c = &connections[handle];
  pthread_mutex_lock(&c->lock);
  *cc = completion(*rc = c->started == (operation == MQOP_START) ? MQRC_OPERATION_NOT_ALLOWED : MQRC_NONE);
  if (!*rc) {
    c->suspended = operation == MQOP_SUSPEND || operation == MQOP_STOP;
    c->started = operation != MQOP_STOP;
    if (operation == MQOP_START) pthread_create(&c->thread, NULL, consume, c), pthread_detach(c->thread);
    pthread_cond_broadcast(&c->changed);
    if (c->suspended && c->getting && !pthread_equal(pthread_self(), c->thread)) {
      ask(c, &(Frame){"CANCEL"}, NULL);
      while (c->getting) pthread_cond_wait(&c->changed, &c->lock);
    }
  }
  pthread_mutex_unlock(&c->lock);
}
