"""Calls an operation knowing only an OpenAPI document: http-peer.py OPERATION_ID BODY < openapi.json"""
import json
import sys
import urllib.error
import urllib.request

document = json.load(sys.stdin)
operation_id, body = sys.argv[1:]
path, item = next(entry for entry in document["paths"].items() if entry[1]["post"]["operationId"] == operation_id)
server = item.get("servers", document["servers"])[0]["url"]
content_type = next(iter(item["post"]["requestBody"]["content"]))
request = urllib.request.Request(server + path, body.encode(), {"Content-Type": content_type})
try:
    response = urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request)
except urllib.error.HTTPError as error:
    response = error
described = item["post"]["responses"][str(response.status)]
if "$ref" in described:
    described = document["components"]["responses"][described["$ref"].rsplit("/", 1)[1]]
assert response.headers.get_content_type() in described["content"]
json.dump({"status": response.status, "body": json.load(response)}, sys.stdout)
