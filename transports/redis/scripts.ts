/** Acknowledges an entry, and deletes it from a queue. ARGV: group, id, whether to delete. */
export const ACKNOWLEDGE = `
redis.call('XACK', KEYS[1], ARGV[1], ARGV[2])
if ARGV[3] == 'queue' then redis.call('XDEL', KEYS[1], ARGV[2]) end`;

/** Takes entries that have been idle for too long, each with its delivery count. ARGV: group, consumer, idle time, count. */
export const RECLAIM = `
local taken = {}
for _, pending in ipairs(redis.call('XPENDING', KEYS[1], ARGV[1], 'IDLE', ARGV[3], '-', '+', ARGV[4])) do
  local entry = redis.call('XCLAIM', KEYS[1], ARGV[1], ARGV[2], 0, pending[1])[1]
  if entry then taken[#taken + 1] = { entry, pending[4] + 1 } else redis.call('XACK', KEYS[1], ARGV[1], pending[1]) end
end
return taken`;

/**
 * Forgets the group's consumers that hold nothing and have gone quiet, and trims a topic to what some subscription
 * still needs. ARGV: group, idle time, kind.
 */
export const TIDY = `
local function named(list)
  local fields = {}
  for index = 1, #list, 2 do fields[list[index]] = list[index + 1] end
  return fields
end
local function isBefore(one, other)
  local time, count = string.match(one, '(%d+)-(%d+)')
  local otherTime, otherCount = string.match(other, '(%d+)-(%d+)')
  if time ~= otherTime then return tonumber(time) < tonumber(otherTime) end
  return tonumber(count) < tonumber(otherCount)
end
for _, list in ipairs(redis.call('XINFO', 'CONSUMERS', KEYS[1], ARGV[1])) do
  local consumer = named(list)
  if consumer.pending == 0 and consumer.idle > tonumber(ARGV[2]) then
    redis.call('XGROUP', 'DELCONSUMER', KEYS[1], ARGV[1], consumer.name)
  end
end
if ARGV[3] ~= 'topic' then return end
local oldest
for _, list in ipairs(redis.call('XINFO', 'GROUPS', KEYS[1])) do
  local group = named(list)
  local needed = group.pending > 0 and redis.call('XPENDING', KEYS[1], group.name)[2] or group['last-delivered-id']
  if not oldest or isBefore(needed, oldest) then oldest = needed end
end
redis.call('XTRIM', KEYS[1], 'MINID', oldest)`;
